// In elbowroom.html, the programs come from elements of the page itself.
"use strict";

/**
 * Its own source goes to each worker, so it may use nothing from around it.
 * @param {Record<string, Blob>} parts By file name. Programs are gzipped.
 * @returns {Host}
 */
function hostOf(parts) {
  return {
    program: (name) => new Response(parts[`${name}_bg.wasm`].stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer(),
    startWorker(name) {
      const start = `
        addEventListener("unhandledrejection", (event) => reportError(event.reason));
        onmessage = ({ data }) => {
          self.elbowroom = (${hostOf})(data);
          wasm_bindgen({ module_or_path: elbowroom.program(name) });
        };`;
      const script = URL.createObjectURL(new Blob([parts[`${name}.js`], start], { type: "text/javascript" }));
      const worker = new Worker(script, { name });
      worker.addEventListener("message", () => URL.revokeObjectURL(script), { once: true });
      worker.postMessage(parts);
      return worker;
    },
  };
}

/** @param {Element} element */
function decoded(element) {
  const text = atob(element.textContent ?? "");
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return new Blob([bytes]);
}

// boot.js calls this once the file is parsed, and before the page is changed.
self.oneFileHost = () => {
  const source = new Blob([`<!doctype html>\n${document.documentElement.outerHTML}`]);
  const elements = [...document.querySelectorAll("script[data-part]")];
  const parts = Object.fromEntries(elements.map((element) => [element.getAttribute("data-part"), decoded(element)]));
  elements.forEach((element) => element.remove());
  return { ...hostOf(parts), oneFile: () => source.text() };
};

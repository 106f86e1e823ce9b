// In elbowroom.html, the programs come from elements of the page itself.
"use strict";

/**
 * Its source goes to each worker, so it may use nothing from around it.
 * @param {Blob} program
 */
function gunzipped(program) {
  return new Response(program.stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}

/**
 * @param {string} name
 * @param {Blob} bindings The program's JavaScript.
 * @param {Blob} program Its WebAssembly, gzipped, which the worker gets as its first message.
 */
function startWorker(name, bindings, program) {
  const start = `
    addEventListener("unhandledrejection", (event) => reportError(event.reason));
    onmessage = ({ data }) => void wasm_bindgen({ module_or_path: (${gunzipped})(data) });`;
  const script = URL.createObjectURL(new Blob([bindings, start], { type: "text/javascript" }));
  const worker = new Worker(script, { name });
  worker.addEventListener("message", () => URL.revokeObjectURL(script), { once: true });
  worker.postMessage(program);
  return worker;
}

/** @param {Element} element Its text is a file in Base64. */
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
  return {
    program: (name) => gunzipped(parts[`${name}_bg.wasm`]),
    startWorker: (name) => startWorker(name, parts[`${name}.js`], parts[`${name}_bg.wasm`]),
    // Previews only bridge the download of the worker, and this file has none to wait for.
    preview: () => Promise.reject(new Error("elbowroom.html has no previews")),
    oneFile: () => source.text(),
  };
};

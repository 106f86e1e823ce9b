// Starts the page's program, or says why it cannot. Its syntax is old, so that old browsers can say so too.
(function () {
  "use strict";

  /** @param {string} text */
  function refuse(text) {
    var loading = /** @type {HTMLElement} */ (document.getElementById("loading"));
    loading.textContent = text;
    loading.setAttribute("role", "alert");
  }

  function refuseOldBrowser() {
    refuse("This browser is too old for Elbowroom, or has WebAssembly switched off. Use Chrome or Edge 111, Firefox 121, Safari 17, or anything later.");
  }

  var hasStyles = window.CSS && CSS.supports("selector(:has(a))") && CSS.supports("color", "color-mix(in srgb, red, red)");
  if (typeof WebAssembly !== "object" || !hasStyles) return refuseOldBrowser();

  var folder = new URL(".", /** @type {HTMLScriptElement} */ (document.currentScript).src || location.href);
  /** @type {Host} */
  var hosted = {
    program: function (name) {
      return fetch(new URL(name + "_bg.wasm", folder));
    },
    startWorker: function (name) {
      return new Worker(new URL("worker-start.js", folder), { name: name });
    },
    preview: function (example) {
      return fetch(new URL(example + ".json", folder)).then(function (response) {
        return response.json();
      });
    },
    oneFile: function () {
      return fetch("elbowroom.html").then(function (response) {
        return response.ok ? response.text() : Promise.reject(new Error(response.statusText));
      });
    },
  };
  var host = (self.elbowroom = self.oneFileHost ? self.oneFileHost() : hosted);

  /** @type {{name: string, file: Blob} | undefined} */
  var latestProject;
  host.keepForRescue = function (name, file) {
    latestProject = { name: name, file: file };
  };

  /**
   * Offers the latest project as a download. After a panic or a lack of memory, the program cannot do that itself.
   * @param {unknown} error
   */
  function rescue(error) {
    var dialog = /** @type {HTMLDialogElement} */ (document.getElementById("rescue"));
    if (!(error instanceof WebAssembly.RuntimeError) || dialog.open) return;
    var link = /** @type {HTMLAnchorElement} */ (dialog.querySelector("a"));
    if (latestProject) {
      link.href = URL.createObjectURL(latestProject.file);
      link.download = latestProject.name + ".json";
    }
    link.hidden = !latestProject;
    /** @type {HTMLElement} */ (dialog.querySelector("button")).onclick = function () {
      location.reload();
    };
    dialog.showModal();
  }
  addEventListener("error", function (event) {
    rescue(event.error);
  });
  addEventListener("unhandledrejection", function (event) {
    rescue(event.reason);
  });

  Promise.resolve()
    .then(function () {
      return wasm_bindgen({ module_or_path: host.program("app") });
    })
    .catch(function (/** @type {unknown} */ error) {
      if (error instanceof WebAssembly.RuntimeError) return rescue(error);
      // A damaged download would fail to compile too, but an old browser is far more likely.
      if (error instanceof WebAssembly.CompileError) return refuseOldBrowser();
      refuse("Elbowroom could not be loaded. Check the connection, and reload the page.");
    });
})();

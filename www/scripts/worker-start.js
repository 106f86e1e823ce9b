// Starts the program that this worker is named after. Whoever started the worker hears of any failure.
"use strict";

self.elbowroom = {
  program: (name) => fetch(`${name}_bg.wasm`),
  startWorker: (name) => new Worker(location.href, { name }),
};
addEventListener("unhandledrejection", (event) => reportError(event.reason));
importScripts(`${self.name}.js`);
wasm_bindgen({ module_or_path: self.elbowroom.program(self.name) });

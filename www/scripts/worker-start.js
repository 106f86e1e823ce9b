// Starts the program that this worker is named after. The page hears of any failure as the worker's error.
"use strict";

addEventListener("unhandledrejection", (event) => reportError(event.reason));
importScripts(`${self.name}.js`);
wasm_bindgen({ module_or_path: fetch(`${self.name}_bg.wasm`) });

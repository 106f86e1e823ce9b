// Has the built worker open each example, and keeps its first answer, which the page shows while its own worker loads.
// `crates/page/src/example_preview.rs` is the other half. Usage: node scripts/previews.js FOLDER

import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { runInThisContext } from "node:vm";

const EXAMPLES = ["Hotel", "FiveWorkers", "Campus", "Industrial"];
const [folder] = process.argv.slice(2);

/** @type {(key: string, value: unknown) => unknown} */
function plain(key, value) {
  if (value instanceof Map || (typeof value === "number" && !Number.isFinite(value))) throw new Error(`JSON cannot hold ${key}`);
  return value instanceof Uint8Array ? [...value] : (value ?? null);
}

/** @param {string | undefined} example */
function open(example) {
  if (!example) process.exit();
  const opening = { editor: 0, source: { Example: example }, choices: {}, overrides: { limits: [], is_to_mend: false }, purpose: "Alone" };
  self.onmessage?.(new MessageEvent("message", { data: { Open: opening } }));
}

/** @param {"Listening" | {Scheduled?: unknown, Done?: {Err?: unknown}}} reply */
function postMessage(reply) {
  if (reply === "Listening") return setTimeout(open, 0, EXAMPLES[0]);
  if (reply.Scheduled) writeFileSync(path.join(folder, `${EXAMPLES[0]}.json`), JSON.stringify(reply, plain));
  if (!reply.Done) return;
  if (reply.Done.Err) throw new Error(JSON.stringify(reply.Done.Err));
  EXAMPLES.shift();
  setTimeout(open, 0, EXAMPLES[0]);
}

Object.assign(globalThis, { self: globalThis, postMessage });
const bindings = runInThisContext(`${readFileSync(path.join(folder, "worker.js"), "utf8")}; wasm_bindgen`);
bindings.initSync({ module: readFileSync(path.join(folder, "worker_bg.wasm")) });

// Has the built worker open each example, and keeps the schedule that it replies with. The page shows that while its own
// worker loads: see `ExamplePreview` in crates/page. Usage: node scripts/previews.js FOLDER

import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { runInThisContext } from "node:vm";

/** The id of the request that opens an example is its position here. */
const EXAMPLES = ["Hotel", "FiveWorkers", "Campus", "Industrial"];
const [folder] = process.argv.slice(2);

/** @type {(key: string, value: unknown) => unknown} */
function asJson(key, value) {
  if (value instanceof Map || (typeof value === "number" && !Number.isFinite(value))) throw new Error(`JSON cannot hold ${key}`);
  return value instanceof Uint8Array ? [...value] : (value ?? null);
}

/** @param {number} id */
function openExample(id) {
  if (id === EXAMPLES.length) process.exit();
  const source = { Example: EXAMPLES[id] };
  const opening = { project_number: 0, source, choices: {}, overrides: { limits: [], is_to_mend: false }, purpose: "Alone" };
  self.onmessage?.(new MessageEvent("message", { data: { Request: [id, { Open: opening }] } }));
}

/**
 * Takes the worker's messages in the page's place. The first is `null`, and says that the worker listens.
 * @param {null | {Reply?: [number, {Scheduled?: unknown, Done?: {Err?: unknown}}]}} message
 */
function postMessage(message) {
  if (message === null) return setTimeout(openExample, 0, 0);
  if (!message.Reply) return;
  const [id, reply] = message.Reply;
  if (reply.Scheduled) writeFileSync(path.join(folder, `${EXAMPLES[id]}.json`), JSON.stringify(reply, asJson));
  if (reply.Done?.Err) throw new Error(JSON.stringify(reply.Done.Err));
  if (reply.Done) setTimeout(openExample, 0, id + 1);
}

Object.assign(globalThis, { self: globalThis, postMessage });
const bindings = runInThisContext(`${readFileSync(path.join(folder, "worker.js"), "utf8")}; wasm_bindgen`);
bindings.initSync({ module: readFileSync(path.join(folder, "worker_bg.wasm")) });

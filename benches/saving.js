// The page in Chromium: what is fetched before the hotel shows, typing while a large project is saved, memory over many openings,
// and a link past the limit.
// Usage: node benches/saving.js SITES_FOLDER

import { readFile } from "node:fs/promises";
import path from "node:path";
import { brotliCompressSync, crc32, deflateRawSync, gzipSync } from "node:zlib";
import { ROOT, openFile, ready, start } from "../tests/browser/harness.js";

const [sites] = process.argv.slice(2);
const server = await start();

/** @param {number} bytes */
const megabytes = (bytes) => `${(bytes / 1e6).toFixed(2)} MB`;

/** The hotel must show while the workers' programs are kept back. All else that has been asked for counts. */
async function firstLoad() {
  const WORKERS = /(worker|model_reader|mpp_reader)(\.js|_bg\.wasm)$/;
  const release = server.holdBack(WORKERS);
  const { page } = await server.visit({ serviceWorkers: "allow" });
  await page.getByRole("button", { name: "Hotel refit" }).click();
  await page.getByRole("gridcell", { name: "Rewire: mains" }).waitFor();
  const asked = server.requests.map((address) => address.slice(new URL(server.url).pathname.length) || "index.html");
  const names = new Set(asked.filter((name) => !WORKERS.test(name)));
  release();
  const files = await Promise.all([...names].map((name) => readFile(path.join(ROOT, "dist", name))));
  const [gzip, brotli] = [gzipSync, brotliCompressSync].map((pack) => files.reduce((sum, file) => sum + pack(file).length, 0));
  console.log(`Before the hotel shows: ${megabytes(gzip)} with gzip, ${megabytes(brotli)} with Brotli (target: at most 1.5)`);
  await page.context().close();
}

/**
 * Runs in the page: the longest wait of a timer, from now until the project is saved or the time is up.
 * @param {number} [milliseconds]
 */
async function longestPause(milliseconds) {
  const [began, status] = [performance.now(), /** @type {HTMLElement} */ (document.querySelector("[data-testid=save-status]"))];
  let longest = 0;
  while (milliseconds ? performance.now() - began < milliseconds : status.dataset.state !== "saved") {
    const before = performance.now();
    await new Promise((resolve) => setTimeout(resolve));
    longest = Math.max(longest, performance.now() - before);
  }
  return { longest, took: performance.now() - began };
}

async function typingWhileSaving() {
  const { page } = await server.visit();
  page.setDefaultTimeout(300_000);
  await openFile(page, path.join(sites, "campus-100000.json"));
  await ready(page, 100_000);
  // This tab has no 3D view, whose software renderer would hide any other pause.
  await page.getByRole("tab", { name: "Project" }).click();
  await page.getByRole("grid").getByRole("row").nth(3).getByRole("gridcell").first().click();
  /** @param {number} [milliseconds] */
  const typeFor = async (milliseconds) => {
    let isDone = false;
    const pause = page.evaluate(longestPause, milliseconds).finally(() => (isDone = true));
    while (!isDone) await page.keyboard.type("x", { delay: 60 });
    return pause;
  };
  await page.keyboard.type("Renamed\n");
  await page.locator('button[title^="Undo: Change"]').waitFor();
  await ready(page, 100_000);
  const saving = await typeFor();
  const resting = await typeFor(saving.took);
  const [during, without] = [saving, resting].map(({ longest }) => longest.toFixed(0));
  console.log(`100,000 tasks, the longest pause in typing: ${during} ms in the ${saving.took.toFixed(0)} ms of a save, ${without} ms with none`);
  await page.context().close();
}

/** Runs in the page or its worker. A program's memory never shrinks, so this is its peak. */
async function programBytes() {
  return /** @type {number} */ ((await (0, eval)("wasm_bindgen")()).memory.buffer.byteLength);
}

/**
 * Runs in the page, because each of the driver's own clicks leaves a script in the heap.
 * @param {string} name
 */
async function openExample(name) {
  /** @type {(holds: () => unknown) => Promise<void>} */
  const until = async (holds) => {
    while (!holds()) await new Promise(requestAnimationFrame);
  };
  for (const label of document.querySelector(".home") ? [name] : ["File", "Home", name]) {
    const button = () => [...document.querySelectorAll("button")].find((own) => own.textContent.startsWith(label));
    await until(button);
    /** @type {HTMLElement} */ (button()).click();
  }
  await until(() => document.title.startsWith(name) && document.querySelector("[data-testid=summary][data-state=ready]"));
}

/**
 * The bytes of the page's JavaScript values, and of the code that the browser has compiled as it grew hot.
 * @param {import("playwright-core").CDPSession} session
 */
async function heapBytes(session) {
  let text = "";
  const gather = (/** @type {{chunk: string}} */ { chunk }) => void (text += chunk);
  session.on("HeapProfiler.addHeapSnapshotChunk", gather);
  await session.send("HeapProfiler.collectGarbage");
  await session.send("HeapProfiler.takeHeapSnapshot");
  session.off("HeapProfiler.addHeapSnapshotChunk", gather);
  const { snapshot, nodes } = JSON.parse(text);
  const { node_fields: fields, node_types: [types] } = snapshot.meta;
  const bytes = { values: 0, code: 0 };
  for (let at = 0; at < nodes.length; at += fields.length) {
    const type = types[nodes[at + fields.indexOf("type")]];
    if (type !== "native") bytes[type === "code" ? "code" : "values"] += nodes[at + fields.indexOf("self_size")];
  }
  return bytes;
}

async function manyOpenings() {
  const { page } = await server.visit({ reducedMotion: "reduce", bypassCSP: true });
  const session = await page.context().newCDPSession(page);
  await page.getByRole("heading", { name: "Examples" }).waitFor();
  for (let round = 1; round <= 50; round++) {
    for (const name of ["Campus", "Five workers"]) {
      await page.evaluate(openExample, name);
      // Long enough for the worker to write it for storing.
      await page.waitForTimeout(400);
    }
    if (round !== 5 && round !== 50) continue;
    const { values, code } = await heapBytes(session);
    const [own, worker] = [await page.evaluate(programBytes), await page.workers()[0].evaluate(programBytes)].map(megabytes);
    const { nodes } = await session.send("Memory.getDOMCounters");
    console.log(`After ${round} openings of the campus: page ${own}, worker ${worker}, ${nodes} nodes, JavaScript ${megabytes(values)} and its compiled code ${megabytes(code)}`);
  }
  await page.context().close();
}

async function linkPastTheLimit() {
  const data = deflateRawSync(Buffer.alloc(500 << 20, " ")).toString("base64url");
  const { page } = await server.visit({ reducedMotion: "reduce", bypassCSP: true });
  const began = performance.now();
  await page.evaluate((text) => void (location.hash = text), `v1.${data.length}.${crc32(data).toString(16).padStart(8, "0")}.${data}`);
  await page.getByRole("alert").getByText("larger than the limit").waitFor();
  const [seconds, peak] = [(performance.now() - began) / 1000, await page.workers()[0].evaluate(programBytes)];
  console.log(`A link that unpacks to 500 MiB is refused in ${seconds.toFixed(2)} s (target: under 5), with ${megabytes(peak)} in the worker`);
  await page.context().close();
}

try {
  await firstLoad();
  await typingWhileSaving();
  await manyOpenings();
  await linkPastTheLimit();
} finally {
  await server.stop();
}

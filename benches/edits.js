// The page in Chromium: from an edit to the repaired schedule on screen, and the tables' work per frame.
// Usage: node benches/edits.js SITES_FOLDER REFERENCE_FOLDER

import assert from "node:assert/strict";
import path from "node:path";
import { openFile, ready, start } from "../tests/browser/harness.js";
import { reportFrames, spread } from "./frames.js";

/** @typedef {import("playwright-core").Page} Page */

const [sites, reference] = process.argv.slice(2);
const EDITS = 15;
const FRAMES = 200;
const server = await start({ headers: { "cross-origin-opener-policy": "same-origin", "cross-origin-embedder-policy": "require-corp" } });

/**
 * Runs in the page: from the next Enter to the end of the first frame after the worker's answer.
 * @returns {Promise<number>}
 */
function nextEdit() {
  const summary = /** @type {HTMLElement} */ (document.querySelector("[data-testid=summary]"));
  return new Promise((resolve) => {
    const watch = (/** @type {KeyboardEvent} */ { timeStamp }) => {
      const observer = new MutationObserver(() => {
        if (summary.dataset.state !== "ready") return;
        observer.disconnect();
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - timeStamp)));
      });
      observer.observe(summary, { attributeFilter: ["data-state"] });
    };
    addEventListener("keydown", watch, { capture: true, once: true });
  });
}

/** Runs in the page: until ten frames in a row have been on time. */
async function framesAreSmooth() {
  for (let onTime = 0; onTime < 10; ) {
    const before = performance.now();
    await new Promise(requestAnimationFrame);
    onTime = performance.now() - before < 25 ? onTime + 1 : 0;
  }
}

/**
 * Types a new duration for tasks spread over the project.
 * @param {string} file
 * @param {number} tasks
 * @param {(page: Page) => Promise<unknown>} [prepare]
 */
async function edits(file, tasks, prepare) {
  const { page } = await server.visit();
  await openFile(page, file);
  await ready(page, tasks);
  await prepare?.(page);
  await ready(page, tasks);
  await page.getByRole("button", { name: "View", exact: true }).click();
  await page.getByRole("combobox", { name: "Sort by" }).selectOption({ label: "Start" });
  await page.getByRole("button", { name: "View", exact: true }).click();
  await page.getByRole("grid").click({ position: { x: 150, y: 50 } });
  await page.keyboard.press("ArrowRight");
  const times = [];
  for (let edit = 0; edit < EDITS; edit++) {
    for (let pages = 0; pages < 12; pages++) await page.keyboard.press("PageDown");
    await page.keyboard.type("7.5d");
    // The software renderer shares the cores, and must first finish with the frames of the keys above.
    await page.evaluate(framesAreSmooth);
    const time = page.evaluate(nextEdit);
    await page.waitForTimeout(50);
    await page.keyboard.press("Enter");
    times.push(await time);
    assert.match((await ready(page, tasks)).text, /✓ checked/);
  }
  console.log(`${path.basename(file)}, an edit to the screen: ${spread(times)} (target: under 300)`);
  await page.context().close();
}

/**
 * Runs in the page: turns the wheel once a frame, and times all that the page does for it.
 * @param {Element} element
 * @param {number} count
 */
async function turnWheel(element, count) {
  const times = [];
  for (let frame = 0; frame < count; frame++) {
    await new Promise(requestAnimationFrame);
    const [before, began] = [element.parentElement?.textContent, performance.mark("input").startTime];
    element.dispatchEvent(new WheelEvent("wheel", { deltaY: 90, bubbles: true, cancelable: true }));
    // Effects run as microtasks, each of which may start more.
    for (let turn = 0; turn < 100; turn++) await Promise.resolve();
    element.getBoundingClientRect();
    times.push(performance.mark("drawn").startTime - began);
    if (element.parentElement?.textContent === before) throw new Error("A turn of the wheel showed no other rows");
  }
  return times;
}

/** @type {(target: import("playwright-core").Locator, name: string) => Promise<void>} */
const frames = (target, name) => reportFrames(target.page(), `100,000 tasks, ${name}`, () => target.evaluate(turnWheel, FRAMES));

async function tables() {
  const { page } = await server.visit();
  page.setDefaultTimeout(300_000);
  await openFile(page, path.join(sites, "campus-100000.json"));
  await ready(page, 100_000);
  await frames(page.getByRole("grid"), "the table with its chart");
  await page.getByRole("tab", { name: "Compare" }).click();
  await page.getByTestId("moved").getByText(/later|moved/).waitFor();
  await frames(page.getByRole("group", { name: "What moved" }), "Compare");
  await page.getByRole("tab", { name: "Project" }).click();
  await page.getByRole("button", { name: "Locations" }).click();
  await page.getByRole("grid").getByRole("row").nth(10).waitFor();
  await frames(page.getByRole("grid"), "the table of workspaces");
  await page.context().close();
}

try {
  await edits(path.join(sites, "campus-5000.json"), 5000);
  await edits(path.join(sites, "rooms-5000.json"), 5000);
  await edits(path.join(reference, "data/xer/hotel-4236.xer"), 4217, async (page) => {
    for (const name of ["Level", "Keep the file's limits"]) await page.getByRole("button", { name, exact: true }).click();
    await page.getByRole("tab", { name: "Schedule" }).click();
  });
  await tables();
} finally {
  await server.stop();
}

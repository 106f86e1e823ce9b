// The work per frame of the flowline, the crews, the heat map and the 3D view, at 100,000 tasks.
// Usage: node benches/views.js SITES_FOLDER

import assert from "node:assert/strict";
import path from "node:path";
import { openFile, ready, start } from "../tests/browser/harness.js";
import { reportFrames } from "./frames.js";

/** @typedef {import("playwright-core").Page} Page */
/** @typedef {WheelEventInit | {time: number}} Input A turn of the wheel, or a position of the time slider. */

const [sites] = process.argv.slice(2);
const TASKS = 100_000;
const FRAMES = 120;
/** Without a graphics card, the browser takes long over each picture of the site after the page is done with it. */
const SITE_FRAMES = 30;
// Isolation makes the page's clock exact to microseconds.
const headers = { "cross-origin-opener-policy": "same-origin", "cross-origin-embedder-policy": "require-corp" };
const server = await start({ headers });

/** @type {(frame: number) => Input} */
const zoom = (frame) => ({ ctrlKey: true, deltaY: frame % 40 < 20 ? -15 : 15 });
/** @type {(frame: number) => Input} */
const scroll = (frame) => (frame % 2 ? { deltaY: 90 } : zoom(frame / 2));
/** @type {(frame: number) => Input} */
const play = (frame) => ({ time: Math.round((1000 * (frame + 0.5)) / SITE_FRAMES) });

/**
 * Runs in the page: gives one input a frame, and tells how long the view took over those that made it draw.
 * @param {Element} canvas
 * @param {{view: string, inputs: string}} what
 */
async function giveInputs(canvas, { view, inputs }) {
  const { left, top } = canvas.getBoundingClientRect();
  const slider = /** @type {HTMLInputElement} */ (document.querySelector("input[aria-label=Time]"));
  const where = { clientX: left + 100, clientY: top + 100, bubbles: true, cancelable: true };
  const times = [];
  await new Promise(requestAnimationFrame);
  for (const input of JSON.parse(inputs)) {
    performance.clearMeasures();
    performance.mark("input");
    if ("time" in input) slider.value = input.time;
    if ("time" in input) slider.dispatchEvent(new Event("input", { bubbles: true }));
    else canvas.dispatchEvent(new WheelEvent("wheel", { ...where, ...input }));
    // Effects run as microtasks, each of which may start more.
    for (let turn = 0; turn < 100; turn++) await Promise.resolve();
    performance.mark("drawn");
    times.push(performance.getEntriesByName(view, "measure")[0]?.duration);
    await new Promise(requestAnimationFrame);
  }
  return times.filter(Number.isFinite);
}

/**
 * @param {Page} page
 * @param {string} label
 * @param {string} view The name that it is measured under.
 * @param {(frame: number) => Input} input
 */
function report(page, label, view, input) {
  const inputs = Array.from({ length: view === "site" ? SITE_FRAMES : FRAMES }, (_, frame) => input(frame));
  return reportFrames(page, label, async () => {
    const times = await page.getByTestId(view === "site" ? "site-view" : view).evaluate(giveInputs, { view, inputs: JSON.stringify(inputs) });
    assert.ok(times.length > inputs.length / 3, `${label}: the inputs make it draw`);
    return times;
  });
}

/**
 * @param {Page} page
 * @param {string} label
 * @param {"flowline" | "heat"} view
 */
async function placesAgainstTime(page, label, view) {
  for (const rows of ["Floors", "Locations"]) {
    await page.getByRole("combobox", { name: "Rows by" }).selectOption({ label: rows });
    await report(page, `${label}, all ${rows.toLowerCase()}`, view, zoom);
  }
  await page.getByRole("button", { name: "All rows" }).click();
  await report(page, `${label}, scrolling`, view, scroll);
}

/** @param {string} site */
async function views(site) {
  const { page } = await server.visit();
  page.setDefaultTimeout(300_000);
  await openFile(page, path.join(sites, `${site}-${TASKS}.json`));
  await ready(page, TASKS);
  const open = (/** @type {string} */ name) => page.getByRole("tab", { name }).click();
  await open("Flowline");
  const all = page.getByRole("button", { name: "All trades" });
  if (await all.isVisible()) await all.click();
  await placesAgainstTime(page, `${site}, flowline`, "flowline");
  await open("Site");
  await placesAgainstTime(page, `${site}, heat map`, "heat");
  await open("Crews");
  await report(page, `${site}, crews`, "crews", scroll);
  await report(page, `${site}, 3D, moving the time cursor`, "site", play);
  await report(page, `${site}, 3D, zooming`, "site", zoom);
  await page.getByRole("grid", { name: "Crews and their gangs" }).press("Home");
  await report(page, `${site}, 3D, with a crew's route`, "site", play);
  await page.context().close();
}

try {
  await views("campus");
  await views("rooms");
} finally {
  await server.stop();
}

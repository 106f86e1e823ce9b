// The page in Chromium: its solve against the native one, and the Gantt chart's work per frame.
// Usage: node benches/browser.js SITES_FOLDER ELBOWROOM REFERENCE_FOLDER

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import path from "node:path";
import { openFile, ready, start } from "../tests/browser/harness.js";
import { quantile, spread } from "./frames.js";

/** @typedef {import("playwright-core").Page} Page */

const [sites, program, reference] = process.argv.slice(2);
const ROUNDS = 4;
const FRAMES = 200;
// Isolation makes the page's clock exact to microseconds.
const headers = { "cross-origin-opener-policy": "same-origin", "cross-origin-embedder-policy": "require-corp" };
const server = await start({ headers });

/**
 * Runs in the worker: the first time of each stage of a solve, added up.
 * @returns {Promise<number>}
 */
function firstSolve() {
  const stages = new Map();
  return new Promise((resolve) => {
    new PerformanceObserver((list) => {
      for (const { name, duration } of list.getEntries()) if (!stages.has(name)) stages.set(name, duration);
      const times = ["read", "compile", "pass", "check"].map((name) => stages.get(name));
      if (!times.includes(undefined)) resolve(times.reduce((sum, time) => sum + time));
    }).observe({ type: "measure" });
  });
}

/**
 * A new worker each time, so nothing is warm. The first rule that the page tries is mdr.
 * @param {string} site
 */
async function solveAgainstNative(site) {
  const file = path.join(sites, `${site}.json`);
  const [inPage, native] = /** @type {number[][]} */ ([[], []]);
  for (let round = 0; round < ROUNDS; round++) {
    const { page } = await server.visit();
    const worker = page.workers()[0] ?? (await page.waitForEvent("worker"));
    await page.waitForLoadState("networkidle");
    const time = worker.evaluate(firstSolve);
    await openFile(page, file);
    inPage.push(await time);
    await page.context().close();
    await new Promise((resolve) => setTimeout(resolve, 1000));
    const began = performance.now();
    execFileSync(program, ["solve", file, "--rule", "mdr"]);
    native.push(performance.now() - began);
  }
  const [ours, theirs] = [inPage, native].map((times) => Math.min(...times));
  const ratio = (ours / theirs).toFixed(2);
  console.log(`${site}: Chromium ${ours.toFixed(0)} ms, native ${theirs.toFixed(0)} ms: ×${ratio} (target: at most 1.5)`);
}

/**
 * Turns the wheel once a frame, and times the Gantt chart and the histogram on each.
 * @param {Page} page
 * @param {WheelEventInit[]} turns
 */
async function frameTimes(page, turns) {
  const times = await page.getByTestId("gantt").evaluate(async (canvas, turnsAsJson) => {
    const { left, top } = canvas.getBoundingClientRect();
    const where = { clientX: left + 100, clientY: top + 200, bubbles: true, cancelable: true };
    const times = [];
    for (const turn of JSON.parse(turnsAsJson)) {
      performance.clearMeasures();
      canvas.dispatchEvent(new WheelEvent("wheel", { ...where, ...turn }));
      await new Promise(requestAnimationFrame);
      times.push(["gantt", "histogram"].map((name) => performance.getEntriesByName(name, "measure")[0]?.duration));
    }
    return times;
  }, JSON.stringify(turns));
  assert.ok(times.every(([gantt]) => Number.isFinite(gantt)), "every turn of the wheel draws");
  // The histogram stays as it is while rows scroll.
  return times.map(([gantt, histogram]) => gantt + (histogram ?? 0));
}

/** @param {number} tasks */
async function gantt(tasks) {
  const { page } = await server.visit();
  const longestPause = await watchPauses(page);
  await openFile(page, path.join(sites, `campus-${tasks}.json`));
  await ready(page, tasks);
  console.log(`${tasks} tasks: the longest pause of the page while opening was ${await longestPause()}`);

  /** @param {(frame: number) => WheelEventInit} turn */
  const frames = (turn) => frameTimes(page, Array.from({ length: FRAMES }, (_, frame) => turn(frame)));
  const zoom = (/** @type {number} */ frame) => ({ ctrlKey: true, deltaY: frame % 40 < 20 ? -15 : 15 });
  const scroll = (/** @type {number} */ frame) => (frame % 2 ? { deltaY: 90 } : zoom(frame / 2));
  const whole = await frames(scroll);
  await frameTimes(page, Array(7).fill({ ctrlKey: true, deltaY: -40 }));
  const close = await frames(scroll);
  await page.getByRole("button", { name: "Fit dates" }).click();
  for (const name of ["View", "All rows", "View"]) await page.getByRole("button", { name, exact: true }).click();
  const overview = await frames(zoom);
  for (const [name, times] of Object.entries({ "zoomed out": whole, "zoomed in": close, "all rows": overview })) {
    console.log(`${tasks} tasks, ${name}: ${spread(times)} (target: under 16)`);
  }
  await page.context().close();
  return quantile(close, 0.5);
}

/** @param {import("playwright-core").Page} page */
async function watchPauses(page) {
  await page.evaluate(() => {
    const note = (/** @type {PerformanceEntry} */ { duration }) => performance.mark("busy", { detail: duration });
    new PerformanceObserver((list) => list.getEntries().forEach(note)).observe({ type: "longtask" });
  });
  const pauses = () => performance.getEntriesByName("busy").map((mark) => /** @type {PerformanceMark} */ (mark).detail);
  return async () => `${Math.max(50, ...(await page.evaluate(pauses)))} ms or less`;
}

async function mixedSite() {
  const { page } = await server.visit();
  page.setDefaultTimeout(600_000);
  const [longestPause, began] = [await watchPauses(page), performance.now()];
  await openFile(page, path.join(sites, "mixed-10000.json"));
  await page.getByRole("progressbar", { name: "Preparing the 3D view" }).waitFor();
  const meanwhile = await longestPause();
  await ready(page, 10_000);
  const seconds = ((performance.now() - began) / 1e3).toFixed(0);
  console.log(`10,000 mixed workspaces open in ${seconds} s. Longest pause: ${meanwhile} while measuring, ${await longestPause()} in all`);
  await page.context().close();
}

/** Schedules a second in the page, on two workers against one. */
async function pool() {
  const { page } = await server.visit();
  await openFile(page, path.join(reference, "data/psplib/j120/j12031_1.sm"));
  const tried = [0, 0];
  for (const threads of [1, 2, 1, 2, 1, 2]) {
    await ready(page, 122);
    await page.getByRole("button", { name: "Options" }).click();
    await page.getByLabel("Threads", { exact: true }).fill(String(threads));
    await page.getByRole("button", { name: /^(Optimise|Continue)$/ }).click();
    await ready(page, 122);
    const hint = (await page.getByTestId("gap").getAttribute("title")) ?? "";
    tried[threads - 1] += Number(hint.replaceAll(",", "").match(/(\d+) schedules/)?.[1]);
  }
  const [one, two] = tried.map((count) => (count / 30).toFixed(0));
  console.log(`Schedules a second: ${one} on one worker, ${two} on two: ×${(tried[1] / tried[0]).toFixed(2)} (target: 1.8)`);
  await page.context().close();
}

try {
  await pool();
  await solveAgainstNative("campus-100000");
  await solveAgainstNative("rooms-100000");
  const [small, large] = [await gantt(1000), await gantt(100_000)];
  console.log(`Zoomed in, 100,000 tasks against 1,000: ×${(large / small).toFixed(2)} (target: at most 2)`);
  await mixedSite();
} finally {
  await server.stop();
}

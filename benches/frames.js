// What the page's benchmarks share: the spread of some times, and the processor time of frames.

import assert from "node:assert/strict";

/** @typedef {{name: string, ph: string, pid: number, tid: number, ts: number, dur: number, tts?: number, tdur?: number}} TraceEvent */

/** @type {(values: number[], share: number) => number} */
export const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.ceil((values.length - 1) * share)];

/** @param {number[]} times */
export function spread(times) {
  const [median, most, worst] = [0.5, 0.95, 1].map((share) => quantile(times, share).toFixed(1));
  return `median ${median} ms, 95% within ${most}, worst ${worst}`;
}

/**
 * The clock also counts the time that the page waits for a core, and with software graphics it often does. So this
 * prints the processor time of the page's thread as well: for the page's own work, and for each whole frame, with the
 * browser's style, layout and paint.
 * @param {import("playwright-core").Page} page
 * @param {string} label
 * @param {() => Promise<number[]>} drive Sets the marks "input" and "drawn" in each frame, and gives the view's times by the clock.
 */
export async function reportFrames(page, label, drive) {
  const browser = page.context().browser();
  assert.ok(browser);
  await browser.startTracing(page, { categories: ["toplevel", "blink.user_timing"] });
  const byClock = await drive();
  // The last frame has to end within the trace.
  await page.evaluate(() => new Promise(requestAnimationFrame));
  /** @type {TraceEvent[]} */
  const events = JSON.parse(String(await browser.stopTracing())).traceEvents;
  const tasks = events.filter(({ name }) => name === "ThreadControllerImpl::RunTask");
  const [inputs, ends] = ["input", "drawn"].map((mark) => events.filter(({ name }) => name === mark).sort((a, b) => a.ts - b.ts));
  const own = inputs.map((mark, frame) => ((ends[frame]?.tts ?? NaN) - (mark.tts ?? NaN)) / 1000);
  const whole = inputs
    .map((mark) => tasks.find(({ pid, tid, ts, dur }) => pid === mark.pid && tid === mark.tid && ts <= mark.ts && mark.ts <= ts + dur))
    .map((task) => (task?.tdur ?? NaN) / 1000);
  assert.ok(inputs.length >= byClock.length && [...own, ...whole].every((time) => time > 0), `${label}: the trace has every frame`);
  console.log(`${label} (target: under 16)`);
  console.log(`  own work, in processor time: ${spread(own)}`);
  console.log(`  the view, by the clock: ${spread(byClock)}`);
  console.log(`  the whole frame, in processor time: ${spread(whole)}`);
}

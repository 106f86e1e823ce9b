// Accessibility, as axe-core judges it in every view, and use by touch.

import assert from "node:assert/strict";
import path from "node:path";
import axe from "axe-core";
import { ROOT, openFile, ready } from "./harness.js";
import { changes, details, fromFileMenu, needsChromium, openHotel, pageTest, press, retype, saveStatus } from "./steps.js";

for (const colorScheme of ["light", "dark"]) {
  pageTest(`axe-core finds nothing serious in any view, ${colorScheme}`, async (page) => {
    const found = new Map();
    const check = async (view) => {
      await page.locator("[data-state=solving]").waitFor({ state: "detached" });
      const { violations, passes } = await page.evaluate(() => axe.run({ resultTypes: ["violations"] }));
      assert.ok(passes.length > 5, `axe-core has looked at ${view}`);
      for (const { id, nodes } of violations.filter(({ impact }) => ["serious", "critical"].includes(impact))) {
        found.set(`${id}: ${nodes[0].html.slice(0, 150)}`, view);
      }
    };
    const after = async (...buttons) => {
      for (const name of buttons) await press(page, name).then(() => check(name));
    };
    const tab = (name) => page.getByRole("tab", { name }).click().then(() => check(name));
    await page.evaluate(axe.source);
    await check("first page");
    await openHotel(page);
    await retype(page, "Refit room 101", "First");
    await saveStatus(page, "saved");
    await after("Why", "Clashes", "What would help", "Edit", "View", "File", "Export", "Options");
    await after("Share").then(() => page.keyboard.press("Escape"));
    for (const name of ["Projects…", "Keys and mouse"]) await fromFileMenu(page, name).then(() => check(name)).then(() => page.keyboard.press("Escape"));
    await fromFileMenu(page, "Print");
    await page.getByRole("button", { name: /^Gantt chart…/ }).click();
    await check("Print").then(() => page.keyboard.press("Escape"));
    for (const name of ["Overview", "Flowline", "Crews", "3D", "Compare", "Site"]) await tab(name);
    await after("Builder", "Distances");
    await tab("Project");
    await after("Calendars", "Locations", "Settings");
    await tab("Set up");
    await after("Next: Crews", "Next: Result");
    await openFile(page, path.join(ROOT, "tests/cases/tower.xer"));
    await page.getByTestId("import").waitFor();
    await check("an imported file's overview");
    await tab("Import");
    await tab("Schedule");
    await openFile(page, path.join(ROOT, "tests/cases/house-tasks.csv"));
    await page.locator(".preview").waitFor();
    await check("a list's preview");
    await openFile(page, { tasks: [{ id: "a" }, { id: "a" }] });
    await page.getByRole("alert").first().waitFor();
    await check("faults");
    assert.deepEqual([...found], []);
  }, { colorScheme, reducedMotion: "reduce" });
}

/** Gives a function that puts fingers down at its first list of points, moves them through the others, and lifts them. */
async function fingersOn(page) {
  const session = await page.context().newCDPSession(page);
  return async (...stages) => {
    for (const [stage, touchPoints] of [...stages, []].entries()) {
      const type = stage === 0 ? "touchStart" : stage < stages.length ? "touchMove" : "touchEnd";
      await session.send("Input.dispatchTouchEvent", { type, touchPoints });
    }
  };
}

pageTest("on a phone a tap selects, a swipe shows the dates, and two fingers zoom the site", async (page) => {
  await page.getByRole("button", { name: /^Hotel refit/ }).tap();
  await ready(page, 39);
  await page.getByRole("gridcell", { name: "Refit room 101" }).tap();
  await details(page).getByText("refit-101").waitFor();
  const touch = await fingersOn(page);
  const row = (await page.getByRole("gridcell", { name: "Refit room 101" }).boundingBox()).y + 30;
  for (let swipes = 0; swipes < 2; swipes++) await touch(...[140, 100, 10].map((x) => [{ x, y: row }]));
  await page.getByRole("columnheader", { name: "Start" }).waitFor();
  const canvas = page.getByTestId("site-view");
  await canvas.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await canvas.boundingBox();
  const fingers = (apart) => [-1, 1].map((side, id) => ({ id, x: x + width / 2 + side * apart, y: y + height / 2 }));
  await changes(page, "site-view", () => touch(fingers(30), fingers(60)));
  await page.getByRole("button", { name: "Share", exact: true }).tap();
  await page.getByLabel("Link", { exact: true }).waitFor();
  const [, , zoom] = new URLSearchParams(await page.getByLabel("Link", { exact: true }).inputValue()).get("camera").split("_");
  assert.ok(Math.abs(zoom - 2) < 0.05, zoom);
}, { viewport: { width: 390, height: 800 }, hasTouch: true, isMobile: true, reducedMotion: "reduce", skip: needsChromium });

pageTest("on a phone a swipe scrolls the page, whichever view it starts on", async (page) => {
  await page.getByRole("button", { name: /^Hotel refit/ }).tap();
  await ready(page, 39);
  const touch = await fingersOn(page);
  for (const view of [page.getByRole("grid"), page.getByTestId("gantt"), page.getByTestId("histogram"), page.getByTestId("site-view")]) {
    await view.evaluate((element) => globalThis.scrollBy(0, element.getBoundingClientRect().top - 600));
    const { x, y, width } = await view.boundingBox();
    const before = await page.evaluate(() => globalThis.scrollY);
    await touch(...[70, 40, 10, -20].map((down) => [{ x: x + width / 2, y: y + down }]));
    await page.waitForFunction((before) => globalThis.scrollY > before + 40, before);
  }
}, { viewport: { width: 390, height: 800 }, hasTouch: true, isMobile: true, reducedMotion: "reduce", skip: needsChromium });

pageTest("on a phone on its side, the first screen has rows to tap", async (page) => {
  await page.getByRole("button", { name: /^Hotel refit/ }).tap();
  await ready(page, 39);
  const third = page.getByRole("gridcell", { name: "Refit room 105" });
  const [row, playback] = [await third.boundingBox(), await page.getByRole("contentinfo").boundingBox()];
  assert.ok(row.y + row.height < playback.y);
  await third.tap();
  await details(page).getByText("refit-105").waitFor();
}, { viewport: { width: 844, height: 390 }, hasTouch: true, isMobile: true, reducedMotion: "reduce", skip: needsChromium });

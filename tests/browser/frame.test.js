// The frame around the views: the overview, the limits before levelling, the panes, Home, and phones.

import assert from "node:assert/strict";
import { openFile, ready } from "./harness.js";
import { enter, fromFileMenu, needsChromium, openHotel, pageTest, press, retype, saveStatus, showTab } from "./steps.js";
import { arrange } from "./table-steps.js";

/** Four days of one gang, all planned for 1 March, with the default limit of 1 and a finish that is required by 2 March. */
async function openOverloaded(page) {
  const each = (row) => [1, 2, 3, 4].map(row).join("");
  const text =
    "ERMHDR\t8.0\n%T\tPROJECT\n%F\tproj_id\tproj_short_name\tlast_recalc_date\tplan_end_date\n%R\t1\tYard\t2027-03-01 08:00\t2027-03-02 17:00\n" +
    "%T\tRSRC\n%F\trsrc_id\trsrc_name\n%R\t9\tGang\n%T\tRSRCRATE\n%F\trsrc_id\tmax_qty_per_hr\n%R\t9\t1\n" +
    "%T\tTASK\n%F\ttask_id\ttask_code\ttarget_drtn_hr_cnt\tearly_start_date\tearly_end_date\n" +
    each((id) => `%R\t${id}\tA${id}\t8\t2027-03-01 08:00\t2027-03-01 17:00\n`) +
    `%T\tTASKRSRC\n%F\ttask_id\trsrc_id\n${each((id) => `%R\t${id}\t9\n`)}%E\n`;
  await page.locator("input[type=file]").first().setInputFiles({ name: "yard.xer", mimeType: "text/plain", buffer: Buffer.from(text) });
  await ready(page, 4);
}

const summarySays = (page, text) => page.locator("[data-testid=summary][data-state=ready]", { hasText: text }).waitFor();
const isGreen = (page) => page.getByText("✓ checked").evaluate((verdict) => verdict.classList.contains("better"));

async function assertChartHasRoom(page) {
  const { y, width, height } = await page.getByTestId("gantt").boundingBox();
  assert.ok(y <= 140 && width * height >= 0.35 * 1280 * 800, `${width} × ${height} at ${y}`);
}

pageTest("an imported file opens on its overview, and its default limits are checked before it is levelled", async (page) => {
  await openOverloaded(page);
  assert.match(await page.getByRole("region", { name: "Finish", exact: true }).innerText(), /1 Mar 2027\s+1 day before 2 Mar 2027/);
  assert.match(await page.getByRole("region", { name: "Peak labour" }).innerText(), /4 at work/);
  await showTab(page, "Schedule");
  await assertChartHasRoom(page);

  await press(page, "Level");
  const question = page.getByRole("dialog", { name: "Check the limits" });
  assert.match(await question.innerText(), /Gang\s+1\s+4/);
  await press(page, "Cancel");
  await summarySays(page, "not levelled");
  await press(page, "Level");
  await enter(page, "Limit for Gang", "2");
  await summarySays(page, /2 Mar 2027.*on time for.*checked/s);
  assert.ok(await isGreen(page));
  await assertChartHasRoom(page);

  await openOverloaded(page);
  await press(page, "Open it on its own");
  await summarySays(page, "not levelled");
  await press(page, "Level the schedule");
  await press(page, "Keep the file's limits");
  await summarySays(page, /4 Mar 2027.*2 days after 2 Mar 2027.*checked/s);
  assert.ok(!(await isGreen(page)));
}, { viewport: { width: 1280, height: 800 } });

pageTest("panes close, 3D takes the page, and Home leads to a new project and back to the view that was left", async (page) => {
  await openHotel(page);
  const width = async (id) => (await page.getByTestId(id).boundingBox()).width;
  const before = await width("gantt");
  await press(page, "3D pane");
  await press(page, "Details pane");
  assert.ok((await width("gantt")) > before + 300);
  await showTab(page, "3D");
  assert.equal(await width("site-view"), 1280);

  await showTab(page, "Schedule");
  await retype(page, "Refit room 101", "First");
  await saveStatus(page, "saved");
  await arrange(page, "Group by", "Crews");
  await fromFileMenu(page, "Home");
  await press(page, "Back to Hotel refit");
  await fromFileMenu(page, "New");
  await ready(page, 0);
  // Storing the new project moves the others along in the list.
  await saveStatus(page, "saved");
  await fromFileMenu(page, "Home");
  await page.getByRole("button", { name: /^Hotel refit 39 tasks, finish \d+ Jul 2027 From an example/ }).click();
  await ready(page, 39);
  await page.getByRole("gridcell", { name: /Fitters \(34\)/ }).waitFor();
}, { reducedMotion: "reduce" });

pageTest("on a phone a link opens on the overview, with a list of dates and large targets", async (page, site) => {
  await openFile(page, { start: "2027-03-01", tasks: [{ id: "a", name: "Dig", duration: "2d" }] });
  await ready(page, 1);
  await page.getByRole("button", { name: "Share", exact: true }).tap();
  const link = await page.getByLabel("Link", { exact: true }).inputValue();
  const { page: other } = await site.visit({ viewport: { width: 390, height: 800 }, isMobile: true }, link);
  await other.getByRole("button", { name: "Dig 1 Mar 27 – 2 Mar 27" }).waitFor();
  const small = await other.getByRole("button").or(other.getByRole("tab")).evaluateAll((all) =>
    all.filter((target) => Math.min(target.offsetWidth, target.offsetHeight) < 44).map((target) => target.outerHTML));
  assert.deepEqual(small, []);
  assert.equal(await other.evaluate(() => document.documentElement.scrollWidth), 390);
  await showTab(other, "Schedule");
  assert.ok((await other.getByRole("tablist").boundingBox()).width > 350, "the view's tools leave the tabs their line");
  await other.context().close();
}, { viewport: { width: 390, height: 800 }, hasTouch: true, isMobile: true, skip: needsChromium });

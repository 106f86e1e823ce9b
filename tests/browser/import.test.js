// Planners' files in the page: importing, the report, levelling, exporting, and task lists.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import path from "node:path";
import Ajv from "ajv/dist/2020.js";
import { ROOT, openFile, ready } from "./harness.js";
import { changes, choose, details, download, enter, exported, field, native, pageTest, press, pressOption, retype, showTab } from "./steps.js";
import { arrange } from "./table-steps.js";

const TOWER = path.join(ROOT, "tests/cases/tower.xer");
const typed = (name) => path.join(ROOT, "tests/cases/typed", name);
const row = (page, name) => page.getByRole("grid").getByRole("row").filter({ hasText: name });
const report = (page) => page.getByRole("region", { name: "Import report" });
const preview = (page) => page.getByRole("region", { name: "Preview of the task list" });
const upload = (page, name, buffer) =>
  page.locator("input[type=file]").first().setInputFiles({ name, mimeType: "application/octet-stream", buffer });
const summarySays = (page, text) => page.locator("[data-testid=summary][data-state=ready]", { hasText: text }).waitFor();

pageTest("a P6 file opens at its own dates, is reported on, levelled, and exported back", async (page) => {
  await openFile(page, TOWER);
  assert.match((await ready(page, 8)).text, /19 Mar 2027.*1 crew overloaded.*not levelled/s);
  await showTab(page, "Schedule");
  assert.match(await row(page, "Strip out the café").innerText(), /1 Mar 27 A\s+3 Mar 27 A/s);
  await row(page, "Strip out the café").click();
  await page.keyboard.press("Home");
  for (let column = 0; column < 9; column++) await page.keyboard.press("Tab");
  await row(page, "Strip out the café").getByText("100%").waitFor();
  await page.keyboard.press("Home");
  for (let column = 0; column < 2; column++) await page.keyboard.press("Tab");

  await showTab(page, "Import");
  const text = await report(page).innerText();
  assert.match(text, /All 7 unfinished tasks have the dates that are in the file/);
  assert.match(text, /Plasterers\s+2\s+Up to 4, for 1 day in all, from 10 Mar 2027/);
  assert.match(text, /Assumed.*Materials.*Left out.*SHED.*TASKMEMO/s);
  assert.doesNotMatch(text, /--/);

  await page.getByRole("tab", { name: "Schedule" }).click();
  await changes(page, "gantt", () => press(page, "Level"));
  await summarySays(page, /23 Mar 2027.*5 moved.*checked/s);
  await row(page, "Plaster level 1").click();
  assert.match(await details(page).innerText(), /Waits 1 day for 2 × Plasterers.*Baseline.*1 day later.*Wet trades/s);

  for (const format of [/^P6 XER/, /^P6 XML/, /^MS Project XML/, /^Excel/, /^CSV/]) {
    const { tasks } = native(await exported(page, format), "cpm");
    assert.equal(tasks.length, 8);
    assert.ok(tasks.some((task) => task.early_start === "2027-03-11T08:00" && task.early_finish === "2027-03-15T17:00"));
  }
  const ajv = new Ajv();
  for (const name of ["project", "schedule"]) {
    ajv.addSchema(JSON.parse(await readFile(path.join(ROOT, `dist/schemas/${name}.schema.json`), "utf8")));
  }
  const levelled = await download(page, /^Project with its schedule/);
  assert.ok(ajv.validate("project.schema.json", levelled), ajv.errorsText());

  await pressOption(page, "Unlevelled");
  await summarySays(page, /19 Mar 2027.*not levelled/s);
  assert.deepEqual(await exported(page, /^P6 XER/), await readFile(TOWER));

  await pressOption(page, "Levelled");
  await summarySays(page, /23 Mar 2027.*checked/s);
  assert.deepEqual((await download(page, /^Schedule only/)).tasks, levelled.schedule.tasks);
  assert.equal(await page.getByTestId("gap").count(), 0, "the same schedule comes back, with no new search");
  await arrange(page, "Sort by", "Delay, largest first");
  await page.locator(".schedule [aria-rowindex='2']", { hasNotText: "Strip out" }).waitFor();
  await page.locator(".schedule [aria-rowindex='9']", { hasNotText: "Paint" }).waitFor();
});

pageTest("the outline folds, and a limit, the encoding and the project can be changed", async (page) => {
  await upload(page, "tower.xer", Buffer.from(await readFile(TOWER, "utf8"), "latin1"));
  await ready(page, 8);
  await showTab(page, "Schedule");
  await changes(page, "gantt", () => press(page, "Level 1"));
  assert.deepEqual([await row(page, "Screed").count(), await row(page, "Dry out").count()], [0, 1]);
  await arrange(page, "WBS levels", "1");
  await row(page, "Dry out").waitFor({ state: "detached" });
  await arrange(page, "WBS levels", "All");
  await row(page, "Screed").waitFor();

  await pressOption(page, "Levelled");
  await summarySays(page, "23 Mar 2027");
  await showTab(page, "Overview");
  await press(page, "Limits");
  await enter(page, "Limit of Plasterers", "4");
  await summarySays(page, /19 Mar 2027.*checked/s);

  await choose(page, "Encoding", "Cyrillic (windows-1251)");
  await report(page).getByText("Strip out the cafй").waitFor();
  await ready(page, 8);
  assert.equal(await field(page, "Limit of Plasterers").inputValue(), "4");
  await choose(page, "Project", "SHED: Shed (1 task)");
  await ready(page, 1);
});

pageTest("the report warns that another encoding would lose an edit, once there is one", async (page) => {
  await upload(page, "tower.xer", Buffer.from(await readFile(TOWER, "utf8"), "latin1"));
  await ready(page, 8);
  await press(page, "Import report");
  await field(page, "Encoding").waitFor();
  const warning = report(page).getByText("without your changes");
  assert.equal(await warning.count(), 0);
  await page.getByRole("tab", { name: "Schedule" }).click();
  await retype(page, "Screed", "Floor screed");
  await showTab(page, "Import");
  await warning.waitFor();
});

pageTest("a difference is listed with its cause, and leads to its task", async (page) => {
  await upload(page, "stale.xer", Buffer.from((await readFile(TOWER, "utf8")).replace("out\t16\t16", "out\t24\t24")));
  await ready(page, 8);
  assert.match(await page.getByTestId("import").innerText(), /3 of 7 unfinished tasks agree/);
  await press(page, "Import report");
  assert.match(await report(page).innerText(), /A210 Dry out\s+Early finish.*16 working hours apart/s);
  await report(page).getByRole("link", { name: "A220" }).first().click();
  assert.match(await details(page).innerText(), /Paint.*Follows Dry out/s);
});

pageTest("a list with ambiguous dates asks, and its preview corrects the columns", async (page) => {
  await openFile(page, typed("ambiguous-dates.csv"));
  assert.match(await page.getByRole("alert").innerText(), /Does the day or the month come first in "04\/05\/2027"/);
  await press(page, "Day first: 4 May 2027");
  assert.match((await ready(page, 6)).text, /Finish 5 May 2027/);
  assert.match(await preview(page).innerText(), /2FS\+1d/);
  await choose(page, "Column 7", "Deadline");
  await field(page, "Starts on").fill("2027-03-01");
  await summarySays(page, "Finish 15 Mar 2027");
  await press(page, "Looks right");
  assert.equal(await preview(page).count(), 0);
});

pageTest("pasted cells open, and a list that cannot be read can be mended in its preview", async (page) => {
  const paste = (text) =>
    page.evaluate((text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", text);
      // Firefox empties what is given to the constructor.
      document.body.dispatchEvent(Object.defineProperty(new ClipboardEvent("paste", { bubbles: true }), "clipboardData", { value: clipboardData }));
    }, text);
  await page.getByRole("button", { name: /^Drop a schedule/ }).waitFor();
  await paste(await readFile(typed("pasted-from-project.txt"), "utf16le"));
  assert.match((await ready(page, 6)).text, /Finish 23 Mar 2027/);

  await paste("Name\tDuration\tAfter\n<b>Dig</b>\t2d\tlunch\nPour\t1d\t");
  assert.match(await page.getByRole("alert").innerText(), /Row 2 \("<b>Dig<\/b>"\): "After" has "lunch"/);
  await choose(page, "Column 3", "Notes");
  await ready(page, 2);
  assert.equal(await row(page, "<b>Dig</b>").count(), 1);

  await upload(page, "plan.mpp", Buffer.from([0xd0, 0xcf, 0x11, 0xe0, 0xa1, 0xb1, 0x1a, 0xe1, 0, 0]));
  assert.match(await page.getByRole("alert").innerText(), /save it as XML Format/);
  await ready(page, 2);
});

pageTest("the preview asks about each unused column that looks like links or dates", async (page) => {
  const list = "ID,Name,Duration,Delivery,Waits\nA,Dig,2,2027-03-15,\nB,Lay,1,,A\nC,Fill,1,,\"B, Z\"\n";
  await upload(page, "drains.csv", Buffer.from(list));
  await ready(page, 3);
  const question = page.getByRole("group", { name: "Unused column" });
  assert.match(await question.innerText(), /"Delivery" looks like dates/);
  await press(page, "Use as Start");
  await question.getByText('"Waits" looks like links').waitFor();
  await summarySays(page, "Finish 16 Mar 2027");
  await press(page, "Leave it out");
  await question.waitFor({ state: "detached" });
  assert.equal(await field(page, "Column 4").inputValue(), "start");
});

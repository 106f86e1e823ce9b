// The task table's columns, layouts, filters and export, and the lists in a task's details.

import assert from "node:assert/strict";
import axe from "axe-core";
import { openFile, ready } from "./harness.js";
import { changes, choose, details, download, downloaded, fromFileMenu, enter, field, needsChromium, pageTest, press, retype, saveStatus } from "./steps.js";
import { arrange, inMenu } from "./table-steps.js";

const AREA = "Area <b>";
const SHED = {
  start: "2027-03-01T08:00",
  codes: [{ id: AREA, values: [{ id: "East" }, { id: "West" }] }],
  tasks: [
    { id: "1", name: "Dig", duration: "4d", codes: { [AREA]: "East" } },
    { id: "2", name: "Order", duration: "1d", codes: { [AREA]: "West" }, notes: "By post" },
    { id: "3", name: "Pour", duration: "6d", codes: { [AREA]: "East" } },
  ],
  links: [{ from: "1", to: "3" }, { from: "2", to: "3" }],
};
const cell = (page, name) => page.getByRole("gridcell", { name, exact: true });
const headings = (page) => page.getByRole("grid", { name: "Tasks" }).getByRole("columnheader").allInnerTexts();

async function seriousFaults(page) {
  const { violations } = await page.evaluate(() => axe.run({ resultTypes: ["violations"] }));
  return violations.filter(({ impact }) => ["serious", "critical"].includes(impact)).map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
}

pageTest("a layout is built, outlasts a reload, is printed and exported, and is kept for other projects", async (page) => {
  await openFile(page, SHED);
  await ready(page, 3);
  await page.evaluate(axe.source);
  await inMenu(page, "Columns", async () => {
    await press(page, "Float");
    await page.getByRole("checkbox", { name: "Late start" }).uncheck();
    await page.getByRole("checkbox", { name: AREA }).check();
    await page.getByRole("button", { name: `Move ${AREA} left` }).press("Enter");
    await page.locator('[aria-label$="left"]:focus').waitFor();
    assert.deepEqual(await seriousFaults(page), []);
  });
  const chosen = ["ID", "Name", "Total float", "Free float", AREA, "Late finish"];
  assert.deepEqual(await headings(page), chosen);
  await retype(page, "West", "North");
  await changes(page, "gantt", () => arrange(page, "Colour by", AREA));
  await page.getByRole("group", { name: "Colours of the bars" }).getByText("North").waitFor();
  await arrange(page, "Group by", AREA);
  await inMenu(page, "Filter", async () => {
    await press(page, "Add a condition");
    await field(page, "Value").fill("soon");
    await page.getByText("Not applied").waitFor();
    assert.deepEqual(await seriousFaults(page), []);
    await field(page, "Value").fill("0");
  });
  await page.getByText("2 of 3 tasks").waitFor();
  await inMenu(page, "Columns", () => enter(page, "Name of the layout", "Weekly"));

  await saveStatus(page, "saved");
  await page.reload();
  await page.getByText("2 of 3 tasks").waitFor();
  assert.deepEqual(await headings(page), chosen);
  await press(page, "East (2)");
  await cell(page, "Dig").waitFor({ state: "detached" });

  await press(page, "Columns");
  const workbook = await downloaded(page, () => page.getByRole("button", { name: /^Export this table/ }).click());
  assert.ok(workbook.includes("xl/worksheets/sheet1.xml"));
  await fromFileMenu(page, "Print");
  await page.getByRole("button", { name: /^Gantt chart…/ }).click();
  await page.getByRole("dialog").getByText("Page 1 of 1").waitFor();
  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  assert.match(await page.locator("#printed").textContent(), /Filter: Total float is at most 0.*East \(2\).*Free float.*Area <b>/s);
  await press(page, "Close");

  await openFile(page, { tasks: [{ id: "Alone", duration: 1 }] });
  await ready(page, 1);
  await inMenu(page, "Columns", () => press(page, "Weekly"));
  assert.deepEqual(await headings(page), chosen.filter((heading) => heading !== AREA));
});

pageTest("a row that is cut and pasted keeps the cells of hidden columns", async (page) => {
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await openFile(page, SHED);
  await ready(page, 3);
  await inMenu(page, "Columns", () => press(page, "Logic"));
  await cell(page, "Order").click();
  for (const key of ["Shift+Space", "Control+x"]) await page.keyboard.press(key);
  await ready(page, 2);
  await cell(page, "Type to add a task").click();
  for (const key of ["Home", "Control+v"]) await page.keyboard.press(key);
  await ready(page, 3);
  assert.deepEqual((await download(page, /^Project only/)).tasks[2], SHED.tasks[1]);
}, { skip: needsChromium });

pageTest("a task's details mark its driving predecessor, and each row leads to its task", async (page) => {
  await openFile(page, SHED);
  await ready(page, 3);
  await inMenu(page, "View", () => choose(page, "Sort by", "Name"));
  await cell(page, "Pour").click();
  const rows = (name) => details(page).getByRole("list", { name }).getByRole("listitem");
  await rows("Predecessors").first().waitFor();
  assert.deepEqual((await rows("Predecessors").allInnerTexts()).map((text) => text.includes("Driving")), [true, false]);
  await rows("Predecessors").last().click();
  await page.getByRole("row", { selected: true, name: /Order/ }).waitFor();
  assert.match(await rows("Successors").innerText(), /^Pour\s+FS/);
});

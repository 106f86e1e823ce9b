// The tables, dragging, and undo.

import assert from "node:assert/strict";
import path from "node:path";
import { ROOT, openFile, ready } from "./harness.js";
import { details, download, enter, field, fromFileMenu, inOptions, needsChromium, pageTest, press, pressOption } from "./steps.js";
import { arrange } from "./table-steps.js";

const DAY = 480;
const HOTEL = path.join(ROOT, "www/examples/hotel.json");
const row = (page, name) => page.getByRole("grid").getByRole("row").filter({ hasText: name });
const cell = (page, name) => page.getByRole("gridcell", { name, exact: true });
const names = (page) => page.locator(".schedule [role=row]:not(.blank) .name[role=gridcell]").allInnerTexts();
const settled = (page, tasks, days) => page.locator(`[data-state=ready][data-tasks="${tasks}"][data-makespan="${days * DAY}"]`).waitFor();
const saved = (page) => download(page, /^Project with its/);

async function keys(page, ...all) {
  for (const key of all) await page.keyboard.press(key);
}

/** Presses Tab until the focus is on the control with this name. */
async function tabTo(page, name, key = "Tab") {
  const focused = () => page.evaluate(() => document.querySelector(":focus")?.ariaLabel ?? document.querySelector(":focus")?.textContent ?? "");
  for (let presses = 0; presses < 80; presses++) {
    await page.keyboard.press(key);
    if (name.test(await focused())) return;
  }
  assert.fail(`Tab never reaches ${name}`);
}

/** Without waiting for the solver in between. */
async function typeRow(page, ...cells) {
  for (const [nth, text] of cells.entries()) {
    await page.keyboard.type(text);
    await page.keyboard.press(nth + 1 < cells.length ? "Tab" : "Enter");
  }
}

const HOUSE = {
  start: "2027-03-01T08:00",
  resources: [{ id: "Gang", capacity: 2 }],
  tasks: [
    { id: "1", name: "Dig", duration: "4d", needs: [{ resource: "Gang", units: 2 }] },
    { id: "2", name: "Pour", duration: "6d", needs: [{ resource: "Gang" }] },
    { id: "3", name: "Fence", duration: "5d" },
  ],
  links: [{ from: "1", to: "2" }],
};

async function house(page) {
  await openFile(page, HOUSE);
  await settled(page, 3, 10);
  await arrange(page, "Sort by", "As in the file");
}

pageTest("a small project is built from nothing with the keyboard alone", async (page) => {
  await page.getByRole("button", { name: "New project" }).waitFor();
  await tabTo(page, /^New project$/);
  await keys(page, "Enter");
  await ready(page, 0);
  await tabTo(page, /^Schedule$/, "Shift+Tab");
  await keys(page, "Enter");
  await tabTo(page, /^Name cell of a new task$/);
  await typeRow(page, "Ground floor");
  await typeRow(page, "Screed", "2", "", "", "", "Layers[2]", "Hall");
  await typeRow(page, "Paint hall", "3d", "", "", "2FS+1d", "Painters", "Hall");
  await typeRow(page, "Paint <b>кухня</b>", "4", "", "", "", "painters", "Kitchen");
  await settled(page, 4, 7);
  await keys(page, "ArrowUp", "Shift+ArrowUp", "Shift+ArrowUp", "Alt+Shift+ArrowRight");
  await settled(page, 3, 7);

  await keys(page, "Escape");
  await tabTo(page, /^Project$/, "Shift+Tab");
  await keys(page, "Enter");
  await tabTo(page, /^Name cell of/);
  await cell(page, "Painters").waitFor();
  await keys(page, "Control+End", "ArrowRight");
  await typeRow(page, "2");
  await page.locator('button[title="Undo: Change Limit of Painters"]').waitFor();

  const project = await saved(page);
  assert.deepEqual(project.summaries, [{ id: "1", name: "Ground floor" }]);
  assert.deepEqual(project.tasks.map((task) => [task.name, task.duration, task.workspace, task.parent]), [
    ["Screed", "2d", "Hall", "1"],
    ["Paint hall", "3d", "Hall", "1"],
    ["Paint <b>кухня</b>", "4d", "Kitchen", "1"],
  ]);
  assert.deepEqual(project.links, [{ from: "2", to: "3", lag: "1d" }]);
  assert.deepEqual(project.resources.map((crew) => [crew.id, crew.capacity]), [["Layers", 2], ["Painters", 2]]);
  assert.equal(project.schedule.makespan, 6 * DAY);
});

/** The point of the chart that lies so many days of the calendar after the house's start, in a task's row. */
async function barPoint(page, name, days, whole) {
  const [chart, line] = [await page.getByTestId("gantt").boundingBox(), await row(page, name).boundingBox()];
  return [chart.x + 14 + ((chart.width - 84) * days) / whole, line.y + line.height / 2];
}

async function drag(page, from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 5 });
  await page.mouse.up();
}

pageTest("a bar is dragged to pin it, resized and linked, and each is undone", async (page) => {
  await house(page);
  const before = await saved(page);
  const at = (name, days) => barPoint(page, name, days, 11.375);
  const undo = async () => {
    await page.keyboard.press("Control+z");
    await settled(page, 3, 10);
    assert.deepEqual(await saved(page), before);
  };
  await drag(page, await at("Dig", 1), await at("Dig", 3));
  await settled(page, 3, 12);
  assert.match(await details(page).innerText(), /Pinned to 3 Mar 2027/);
  await undo();
  await press(page, "Redo");
  await settled(page, 3, 12);
  await undo();

  await drag(page, await at("Dig", 3.375), await at("Dig", 2.375));
  await settled(page, 3, 9);
  await undo();

  await drag(page, await at("Pour", 8), await at("Fence", 3));
  await settled(page, 3, 15);
  await undo();

  await drag(page, await at("Pour", 8), await at("Pour", 5));
  assert.match(await page.getByTestId("callout").innerText(), /pinned at .*its link from Dig \(1\)/s);
  await page.getByTestId("summary").getByText("out of date").waitFor();
  await press(page, "Undo the last edit");
  await page.getByText("✓ checked").waitFor();
});

pageTest("bad text and a cycle are explained at their cells, and the last good schedule stays", async (page) => {
  await house(page);
  await cell(page, "4d").click();
  await typeRow(page, "soon");
  assert.match(await page.getByRole("alert").innerText(), /Duration of "Dig": "soon" is not a duration\. Type a duration such as/);
  assert.match(await page.locator(".faulty").innerText(), /4d/);

  await keys(page, "ArrowUp", "Tab", "Tab", "Tab");
  await typeRow(page, "Pour");
  assert.match(await page.getByTestId("callout").innerText(), /cycle: Dig \(1\) → Pour \(2\) → Dig \(1\)/);
  assert.match((await ready(page, 3)).text, /12 Mar 2027.*out of date/s);
  await page.getByTestId("out-of-date").getByRole("link", { name: "Pour (2)" }).first().waitFor();
  const broken = await saved(page);

  await cell(page, "Pour").click();
  await keys(page, "Tab", "Tab", "Tab", "Tab", "Delete");
  await page.getByText("✓ checked").waitFor();
  assert.match(await row(page, "Dig").innerText(), /12 Mar 27/);

  await openFile(page, broken);
  await press(page, "Open it to mend");
  await page.getByTestId("out-of-date").getByText("cycle").waitFor();
});

pageTest("cells are copied, pasted, filled, searched and sorted, and deleting says what goes", async (page) => {
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await house(page);
  await cell(page, "Fence").click();
  await keys(page, "Shift+Space", "Control+c", "ArrowDown", "Control+v");
  await settled(page, 4, 10);
  assert.match(await page.evaluate(() => navigator.clipboard.readText()), /^3\tFence\t5d\t1 Mar 27/);
  assert.deepEqual((await saved(page)).tasks[3], { id: "4", name: "Fence", duration: "5d" });

  await page.evaluate(() => navigator.clipboard.writeText("Room 09\t12\r\n=x\t1\r\nقاعة\t2\r\n"));
  await cell(page, "Type to add a task").click();
  await keys(page, "Control+v");
  await settled(page, 7, 12);
  await keys(page, "Shift+ArrowDown", "Control+Shift+D");
  await cell(page, "Room 10").waitFor();

  await cell(page, "12d").click();
  const [handle, last] = [await page.locator(".schedule .fill-handle").boundingBox(), await row(page, "قاعة").boundingBox()];
  await drag(page, [handle.x + 4, handle.y + 4], [handle.x, last.y + 10]);
  await row(page, "قاعة").getByText("12d").waitFor();
  await keys(page, "Control+z");
  await row(page, "قاعة").getByText("2d", { exact: true }).waitFor();

  await keys(page, "Control+f");
  await page.keyboard.type("room");
  await page.getByText("2 of 7 tasks").waitFor();
  await press(page, "Duration");
  await page.locator("[aria-sort=ascending]").waitFor();
  assert.deepEqual(await names(page), ["Room 10", "Room 09"]);
  await field(page, "Search the tasks").fill("");

  await cell(page, "Dig").click();
  await keys(page, "Control+Delete");
  await page.getByText('Deleted with "Dig": 1 link.').waitFor();
  await keys(page, "Control+z");
  await cell(page, "Dig").waitFor();
}, { skip: needsChromium });

pageTest("calendars, settings and the freeze are edited, and undo puts the controls back too", async (page) => {
  await openFile(page, HOTEL);
  const searched = await ready(page, 39);
  await pressOption(page, "Classic");
  await page.getByText(/days later/).waitFor();
  const classic = await ready(page, 39);
  await page.getByRole("slider", { name: "Time" }).fill("400");
  await press(page, "Edit");
  await page.getByRole("button", { name: "Freeze before the time cursor" }).click();
  await page.getByText(/Frozen before .*: \d+ tasks/).waitFor();
  const frozen = await saved(page);
  assert.ok(frozen.schedule.tasks.filter((task) => task.start < frozen.frozen_until).length > 10);

  const undo = page.locator('button[title^="Undo: "]');
  assert.equal(await undo.getAttribute("title"), "Undo: Freeze");
  await undo.click();
  assert.equal((await ready(page, 39)).makespan, classic.makespan);
  await undo.click();
  assert.equal((await ready(page, 39)).makespan, searched.makespan);
  await inOptions(page, () => page.getByRole("button", { name: "Shared", pressed: true }).waitFor());

  await page.getByRole("tab", { name: "Project" }).click();
  await press(page, "Calendars");
  await page.getByRole("gridcell", { name: /^08:00/ }).first().click();
  await keys(page, "End");
  await typeRow(page, "2 Aug 2027 to 6 Aug 2027");
  await press(page, "Settings");
  await enter(page, "Start", "5 Apr 2027");
  await page.getByTestId("summary").getByText("27 Aug 2027").waitFor();
  assert.equal((await ready(page, 39)).makespan, searched.makespan);
});

pageTest("typing after Insert goes into the new row, and Indent first shows the order that it goes by", async (page) => {
  await openFile(page, HOUSE);
  await settled(page, 3, 10);
  await cell(page, "Fence").click();
  await keys(page, "Alt+Shift+ArrowRight");
  await page.getByTestId("news").getByText("Nothing was changed yet").waitFor();
  await cell(page, "Pour").click();
  await keys(page, "Insert");
  await settled(page, 4, 10);
  await typeRow(page, "Snag", "12");
  await arrange(page, "Sort by", "Start");
  await cell(page, "Fence").click();
  await keys(page, "Insert");
  await typeRow(page, "Sweep", "13");
  await settled(page, 5, 13);
  const rows = (await saved(page)).tasks.map((task) => `${task.name} ${task.duration}`);
  assert.deepEqual(rows, ["Dig 4d", "Snag 12d", "Pour 6d", "Sweep 13d", "Fence 5d"]);
});

pageTest("entries go to the rows that were meant: under a search, after a new order, and after deleting", async (page) => {
  await house(page);
  await field(page, "Search the tasks").fill("fence");
  await page.getByText("1 of 3 tasks").waitFor();
  await cell(page, "Type to add a task").click();
  await typeRow(page, "Snag");
  await typeRow(page, "Sweep");
  await settled(page, 5, 10);

  await press(page, "Duration");
  await cell(page, "4d").click();
  await keys(page, "Shift+ArrowDown", "9", "Control+Enter");
  await settled(page, 5, 15);
  await arrange(page, "Sort by", "As in the file");
  await page.locator(".schedule .editor").focus();
  await keys(page, "8", "Control+Enter");
  await row(page, "Fence").getByText("8d").waitFor();
  assert.match(await row(page, "Pour").innerText(), /6d/);

  await cell(page, "Pour").click();
  await keys(page, "Control+Delete");
  await ready(page, 4);
  await typeRow(page, "Hedge");
  await page.locator('button[title^="Undo: Change Name"]').waitFor();
  const rows = (await saved(page)).tasks.map((task) => `${task.name} ${task.duration}`);
  assert.deepEqual(rows, ["Dig 9d", "Hedge 8d", "Snag 1d", "Sweep 1d"]);
});

pageTest("a row that is cut goes, and dates that are out of date are not printed", async (page) => {
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await house(page);
  await cell(page, "Fence").click();
  await keys(page, "Shift+Space", "Control+x");
  await settled(page, 2, 10);
  await keys(page, "Control+v");
  await settled(page, 3, 10);
  assert.deepEqual((await saved(page)).tasks[2], { id: "3", name: "Fence", duration: "5d" });

  await cell(page, "Dig").click();
  await keys(page, "Tab", "Tab", "Tab", "Tab");
  await typeRow(page, "2");
  await page.getByTestId("out-of-date").waitFor();
  await fromFileMenu(page, "Print");
  await page.getByRole("button", { name: /^Gantt chart…/ }).click();
  await page.getByTestId("news").getByText("are not printed").waitFor();
}, { skip: needsChromium });

pageTest("a crew's row that is cut is cleared, and the crew stays on its tasks", async (page) => {
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await house(page);
  await page.getByRole("tab", { name: "Project" }).click();
  await cell(page, "2").click();
  await keys(page, "Shift+Space", "Control+x");
  await page.locator('button[title^="Undo: Change"]').waitFor();
  const { resources, tasks } = await saved(page);
  assert.notEqual(resources[0].capacity, 2);
  assert.deepEqual(tasks[0].needs, HOUSE.tasks[0].needs);
}, { skip: needsChromium });

pageTest("the columns of dates make room for the mark of an actual date", async (page) => {
  await house(page);
  await cell(page, "Dig").click();
  while (!/^Done cell/.test(await page.locator(":focus").getAttribute("aria-label"))) await keys(page, "ArrowRight");
  await typeRow(page, "100");
  await keys(page, "Home");
  const actual = page.getByRole("gridcell", { name: / A$/ }).locator("bdi");
  await actual.nth(1).waitFor();
  assert.deepEqual(await actual.evaluateAll((texts) => texts.map((text) => text.scrollWidth - text.clientWidth)), [0, 0]);
});

pageTest("the column of IDs holds those of a P6 file, wide capitals and all", async (page) => {
  await openFile(page, { summaries: [{ id: "S" }], tasks: [{ id: "HCSWB4Z3260", name: "Backfill", duration: 1, parent: "S" }] });
  await ready(page, 1);
  const id = page.getByRole("gridcell", { name: "HCSWB4Z3260" }).locator("bdi");
  assert.equal(await id.evaluate((text) => text.scrollWidth - text.clientWidth), 0);
});

pageTest("far down a long table, a click finds the row that is drawn there", async (page) => {
  await openFile(page, { tasks: Array.from({ length: 4110 }, (_, nth) => ({ id: `t${nth}`, name: `Task ${nth}`, duration: 1 })) });
  await ready(page, 4110);
  await arrange(page, "Sort by", "As in the file");
  await cell(page, "Task 0").click();
  await keys(page, "Control+ArrowDown");
  // Rows are placed in blocks of 4,096, and these two lie in one view on either side of an edge.
  for (const name of ["Task 4095", "Task 4100"]) {
    await cell(page, name).click();
    await page.getByLabel(`Name cell of ${name}`).waitFor();
  }
});

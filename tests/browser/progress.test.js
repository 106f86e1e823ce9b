// The second week of a job: updates, stale scenarios, and what must leave the user's work alone.

import assert from "node:assert/strict";
import { openFile, ready } from "./harness.js";
import { download, enter, field, hasCell, pageTest, press, retype, saveStatus } from "./steps.js";

const task = (id, duration, resource) => ({ id, name: `Task ${id}`, duration, needs: [{ resource }] });
const SMALL = {
  start: "2027-03-01T08:00",
  resources: [{ id: "X", capacity: 1 }, { id: "Y", capacity: 1 }],
  tasks: [...["A", "B", "C", "D"].map((id) => task(id, "5d", "X")), task("E", "2d", "Y")],
  links: [["A", "B"], ["B", "C"], ["C", "D"]].map(([from, to]) => ({ from, to })),
};
const bar = (page) => page.getByRole("group", { name: "Progress update" });

const paste = (target, text) =>
  target.evaluate((element, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    return element.dispatchEvent(new ClipboardEvent("paste", { bubbles: true, cancelable: true, clipboardData }));
  }, text);

/** Types into a task's cell in a column that may be out of view. */
async function typeIn(page, id, heading, text) {
  await page.getByRole("gridcell", { name: `Task ${id}`, exact: true }).click();
  while (!(await page.locator(":focus").getAttribute("aria-label")).startsWith(`${heading} cell`)) await page.keyboard.press("ArrowRight");
  await page.keyboard.type(text);
  await page.keyboard.press("Enter");
}

pageTest("an update shows its effect, outlasts a reload, is applied, and makes a scenario stale", async (page) => {
  await openFile(page, SMALL);
  await ready(page, 5);
  await page.getByRole("tab", { name: "Compare" }).click();
  await enter(page, "Name of the scenario", "Tender");
  await page.getByRole("tab", { name: "Schedule" }).click();
  await press(page, "Edit");
  await page.getByRole("button", { name: "Update the progress…" }).click();
  await enter(page, "Data date of the update", "8 Mar 2027");
  await bar(page).getByText("2 due with no report. 5 tasks move, and the finish is 5 days later.").waitFor();
  await press(page, "Show the due tasks");
  await page.getByText("2 of 5 tasks").waitFor();
  await typeIn(page, "A", "Actual finish", "11 Mar 2027");
  await page.getByTestId("callout").getByText("after the data date").waitFor();
  await press(page, "Undo");
  await saveStatus(page, "saved");
  await page.reload();
  await press(page, "The rest went as planned");
  await bar(page).getByText("2 tasks reported. Nothing moves.").waitFor();
  await press(page, "Apply");
  await bar(page).waitFor({ state: "hidden" });
  await hasCell(page, "Task D");

  await page.getByRole("tab", { name: "Compare" }).click();
  await page.getByText("Stale: it lacks the latest progress").waitFor();
  await press(page, "Use Tender");
  await page.getByTestId("news").getByText("only its changes").waitFor();
  const saved = await download(page, /^Project with its/);
  assert.deepEqual(saved.tasks[0].progress, { start: "2027-03-01T08:00", finish: "2027-03-05T17:00" });
});

pageTest("looking at a pasted list's columns changes nothing", async (page) => {
  await page.getByRole("button", { name: /^Drop a schedule/ }).waitFor();
  await paste(page.locator("body"), "Name\tDuration\nDig\t2d\nPour\t1d");
  await press(page, "Looks right");
  await ready(page, 2);
  await retype(page, "Dig", "Dig deeper");
  await page.getByRole("tab", { name: "Import" }).click();
  await press(page, "Show the list's columns");
  await page.getByText("without your changes").waitFor();
  await press(page, "Looks right");
  assert.equal((await download(page, /^Project with its/)).tasks[0].name, "Dig deeper");
});

pageTest("lines that are pasted into a zone's corners are left to that box", async (page) => {
  const shape = { prism: { outline: [[0, 0], [9, 0], [9, 6]], z: 0, height: 3 } };
  await openFile(page, { workspaces: [{ id: "Hall", shape }], tasks: [{ id: "a", duration: 2, workspace: "Hall" }] });
  await ready(page, 1);
  await page.getByRole("tab", { name: "Site" }).click();
  await press(page, "Builder");
  await page.getByRole("row", { name: /Hall/ }).filter({ visible: true }).first().click();
  assert.ok(await paste(field(page, "Corners: x and y, one on each line"), "0\t0\n8\t0\n8\t8"), "the paste was taken from the box");
});

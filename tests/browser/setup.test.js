// From a plain schedule to a spatial one: the three ways through the checklist, and the tools on the way.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import path from "node:path";
import Ajv from "ajv/dist/2020.js";
import { ROOT, openFile, ready } from "./harness.js";
import { changes, choose, download, field, native, pageTest, press, showTab } from "./steps.js";

const sample = (name) => path.join(ROOT, "tests/cases", name);
const region = (page, name) => page.getByRole("region", { name, exact: true });
const step = (page, name) => page.getByRole("navigation", { name: "Steps" }).getByRole("button", { name }).first();
const upload = (name, buffer) => ({ name, mimeType: "application/octet-stream", buffer: Buffer.from(buffer) });
const undoSays = (page, text) => page.locator(`button[title^="Undo: ${text}"]`).waitFor();

async function chooseFile(page, button, file) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press(page, button)]);
  await chooser.setFiles(file);
}

async function enter(page, name, text) {
  await field(page, name).fill(text);
  await field(page, name).press("Enter");
}

/** Each action is a button's name or a function. Returns the downloaded project, which the command line must solve too. */
async function reachesAPlayingSchedule(page, tasks, actions) {
  assert.ok(actions.length <= 15);
  for (const action of actions) await (typeof action === "string" ? press(page, action) : action());
  await page.getByRole("button", { name: "Pause" }).waitFor();
  await changes(page, "site-view", async () => {});
  await showTab(page, "Set up");
  await region(page, "Without clashes").getByText("0 clashes").waitFor();
  assert.match((await ready(page, tasks)).text, /\b0 clashes.*of moves.*✓ checked/s);
  const project = await download(page, /^Project with its schedule/);
  const ajv = new Ajv();
  for (const name of ["project", "schedule"]) {
    ajv.addSchema(JSON.parse(await readFile(path.join(ROOT, `dist/schemas/${name}.schema.json`), "utf8")));
  }
  assert.ok(ajv.validate("project.schema.json", project), ajv.errorsText());
  assert.equal(native(project, "solve", "--rule", "lft").tasks.length, tasks);
  return project;
}

const placeOf = (project, name) => {
  const id = project.tasks.find((task) => task.name === name).workspace;
  return project.workspaces.find((workspace) => workspace.id === id)?.name ?? id;
};

pageTest("a P6 file alone becomes a clash-free schedule in 3D, and the IFC reader is never fetched", async (page) => {
  const fetched = [];
  page.context().on("request", (request) => fetched.push(request.url()));
  await page.reload();
  const project = await reachesAPlayingSchedule(page, 15, [
    () => openFile(page, sample("floors.xer")),
    "Add locations…",
    () => enter(page, "Each floor", "120"),
    "Make a schematic site",
    "Next: Locations",
    "Accept all proposals",
    "Next: Crews",
    "Use the presets",
    "Next: Result",
    "Remove the clashes",
  ]);
  assert.match(await region(page, "Your own dates").innerText(), /^3 clashes$/m);
  assert.equal(placeOf(project, "Plaster"), "Ground floor");
  assert.ok(fetched.some((url) => url.endsWith("worker_bg.wasm")));
  assert.deepEqual(fetched.filter((url) => url.includes("model_reader")), []);

  await page.getByRole("button", { name: "Show", exact: true }).first().click();
  await region(page, "Without clashes").getByText("The unlevelled dates are on show").waitFor();
  await press(page, "Back to the levelled schedule");
  await region(page, "Without clashes").getByText("0 clashes").waitFor();
});

pageTest("a task list and an IFC model become a clash-free schedule in 3D", async (page) => {
  const project = await reachesAPlayingSchedule(page, 13, [
    () => openFile(page, sample("house-tasks.csv")),
    "Looks right",
    () => showTab(page, "Set up"),
    () => chooseFile(page, "Add a model…", sample("house.ifc")),
    () => page.getByRole("listitem").filter({ hasText: "204 Loft store" }).getByRole("button", { name: /^Connect/ }).click(),
    "Next: Locations",
    "Accept all proposals",
    "Next: Crews",
    "Use the presets",
    "Next: Result",
    "Play it in 3D",
  ]);
  assert.match(await region(page, "Set up").innerText(), /The clashes.*101 Kitchen.*Electricians.*% full/s);
  assert.deepEqual(["Tile", "Paint the bedroom", "Order the kitchen"].map((name) => placeOf(project, name)), ["202 Bathroom", "201 Bedroom", undefined]);
  const names = Object.fromEntries(project.workspaces.map(({ id, name }) => [id, name]));
  const assumed = project.distance.passages.filter((passage) => passage.kind === "assumed");
  assert.deepEqual(assumed.map((passage) => names[passage.between[0]]), ["Level 1", "Level 2"], "only the floors are tied on");
});

pageTest("an empty page becomes a clash-free schedule in 3D, and every step can be undone", async (page) => {
  const project = await reachesAPlayingSchedule(page, 90, [
    "New project",
    () => enter(page, "Floors", "3"),
    "Make the building",
    "Next: Locations",
    "Add the tasks",
    "Next: Crews",
    () => choose(page, "Crew to keep apart", "Painters"),
    "Keep apart",
    "Next: Result",
    "Play it in 3D",
  ]);
  assert.deepEqual(project.incompatible, [["crew: Painters", "*"]]);
  for (const name of ["Keep trades apart", "Add repeating work", "Make a building"]) {
    await undoSays(page, name);
    await press(page, "Undo");
  }
  await page.getByRole("button", { name: "Undo", exact: true, disabled: true }).waitFor();
  assert.equal((await download(page, /^Project only/)).workspaces, undefined);
  for (let step = 0; step < 3; step++) await page.keyboard.press("Control+y");
  await undoSays(page, "Keep trades apart");
  const { schedule, ...unscheduled } = project;
  assert.ok(schedule);
  assert.deepEqual(await download(page, /^Project only/), unscheduled);
});

pageTest("locations are drawn over a scaled picture, moved, resized, split, typed and copied upward", async (page) => {
  await press(page, "New project");
  await press(page, "Start drawing");
  const picture = '<svg xmlns="http://www.w3.org/2000/svg" width="400" height="300"><path d="M0 0H400V300H0Z"/></svg>';
  await chooseFile(page, "Lay a picture under it…", { ...upload("plan.svg", picture), mimeType: "image/svg+xml" });
  await page.getByText("Click two points").waitFor();
  const { x, y } = await page.getByTestId("plan").boundingBox();
  const drag = async ([a, b], [c, d], done) => {
    await page.mouse.move(x + a, y + b);
    await page.mouse.down();
    await page.mouse.move(x + c, y + d, { steps: 4 });
    await page.mouse.up();
    await undoSays(page, done);
    await ready(page, 0);
  };
  for (const across of [100, 300]) await page.mouse.click(x + across, y + 100);
  await enter(page, "Distance between the two points", "10");

  // From here on, a metre is 20 pixels.
  await press(page, "Rectangle");
  await drag([100, 100], [300, 200], "Draw Level 1, Zone 1");
  await drag([330, 100], [430, 200], "Draw Level 1, Zone 2");
  await page.getByText("1 location cannot be reached").waitFor();
  await press(page, "Select");
  await drag([380, 150], [353, 152], "Move Level 1, Zone 2");
  await page.getByText("Every location can be reached").waitFor();
  await drag([400, 200], [440, 200], "Change Level 1, Zone 2");
  await enter(page, "Height", "4");
  await press(page, "Split");
  await drag([200, 80], [200, 220], "Split Level 1, Zone 1");
  await press(page, "Stair");
  await drag([40, 100], [100, 200], "Draw Stair 1");
  await press(page, "Copy upward");
  await undoSays(page, "Copy a floor");

  const { workspaces } = native(await download(page, /^Project only/), "inspect");
  const volumes = Object.fromEntries(workspaces.map(({ id, volume }) => [id, Math.round(volume)]));
  assert.deepEqual([1, 2, 3].map((zone) => volumes[`Level 2, Zone ${zone}`]), [75, 140, 75]);
  await page.getByText("Every location can be reached").waitFor();
});

pageTest("picked rows go to the location that is clicked in 3D, and the schedule's update keeps them there", async (page) => {
  const list = "Name,Duration\nStrip out,1d\nPaint,2d\nTile L1,1d\n";
  await page.locator("input[type=file]").first().setInputFiles(upload("may.csv", list));
  await press(page, "Looks right");
  await showTab(page, "Set up");
  await press(page, "Make a schematic site");
  await undoSays(page, "Make a schematic site");
  await page.getByRole("tab", { name: "Schedule" }).click();
  for (const name of ["Strip out", "Paint"]) await page.getByRole("row").filter({ hasText: name }).click({ modifiers: ["Control"] });
  await page.getByText("Click a location to put 2 tasks there").waitFor();
  await page.getByTestId("site-view").click();
  await undoSays(page, "Place 2 tasks");

  await page.locator("input[type=file]").first().setInputFiles(upload("june.csv", `${list}Snag,1d\n`));
  await page.getByTestId("news").getByText("Tasks in a location: 2; in none: 2. New tasks: 1").waitFor();
  assert.equal(placeOf(await download(page, /^Project only/), "Paint"), "Level 1");
  await press(page, "Undo");
  await ready(page, 3);
  await undoSays(page, "Place 2 tasks");
  await press(page, "Redo");
  await ready(page, 4);
  await undoSays(page, "Open june");
});

pageTest("a revised model lists its changes; a bad or cancelled one changes nothing", async (page) => {
  const house = await readFile(sample("house.ifc"), "utf8");
  await openFile(page, sample("house.ifc"));
  await ready(page, 0);
  await page.getByText("Building model", { exact: true }).click();
  await chooseFile(page, "Replace the model…", upload("half.ifc", house.slice(0, house.length / 2)));
  await page.getByRole("alert").filter({ hasText: "half.ifc" }).filter({ hasText: /cut off/ }).waitFor();
  const revised = upload("revised.ifc", house.replace("'Study'", "'Library'"));
  let letThrough;
  const held = new Promise((resolve) => (letThrough = resolve));
  await page.context().route("**/model_reader_bg.wasm", (route) => held.then(() => route.continue()));
  await chooseFile(page, "Replace the model…", revised);
  await page.getByRole("banner").getByRole("button", { name: "Cancel" }).click();
  await ready(page, 0);
  letThrough();
  assert.ok(await page.getByRole("button", { name: "Undo" }).isDisabled());

  await chooseFile(page, "Replace the model…", revised);
  await page.getByTestId("news").getByText("Renamed (1): 103 Study to 103 Library.").waitFor();
  await step(page, "Site").getByText("11 locations").waitFor();
});

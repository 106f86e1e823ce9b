// Shapes, overlaps and the distance panel.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import path from "node:path";
import { ROOT, openFile, ready } from "./harness.js";
import { changes, choose, chooseOption, details, download, field, native, pageTest, press, pressOption } from "./steps.js";

const INDUSTRIAL = path.join(ROOT, "www/examples/industrial.json");
const STILL = { reducedMotion: "reduce" };

const distances = (page) => pressOption(page, "Distance…");

async function industrial(page) {
  await page.getByRole("button", { name: /^Industrial site/ }).click();
  assert.match((await ready(page, 41)).text, /0 clashes.*✓ checked/s);
  await chooseOption(page, "Rule", "Best of all rules");
  await ready(page, 41);
  await distances(page);
}

/** Does `action`, and returns the moves of the schedule that follows. */
async function movesAfter(page, action) {
  await changes(page, "site-view", action);
  assert.match((await ready(page, 41)).text, /✓ checked/);
  return (await download(page, /^Schedule only/)).moves;
}

async function typeInto(page, name, text) {
  await field(page, name).fill(text);
  await field(page, name).press("Enter");
}

pageTest("another curve, orientation or cell changes the industrial site's moves", async (page) => {
  await industrial(page);
  const seen = [
    (await download(page, /^Schedule only/)).moves,
    await movesAfter(page, () => choose(page, "Order", "Hilbert")),
    await movesAfter(page, () => press(page, "Next orientation")),
    await movesAfter(page, () => typeInto(page, "Cell x", "7,5")),
  ];
  assert.equal(new Set(seen.map((moves) => JSON.stringify(moves))).size, 4);
  await typeInto(page, "Cell y", "0");
  assert.match(await field(page, "Cell y").evaluate((input) => input.validationMessage), /Give a number from/);

  await choose(page, "For", "Welders");
  await movesAfter(page, () => choose(page, "Measure", "Straight line (Euclidean)"));
  const { distance, resources } = await download(page, /^Project only/);
  assert.deepEqual(distance, { by: "curve", order: "hilbert", orientation: "-x+y+z", cell: [7.5, 16, 15] });
  assert.deepEqual(resources.filter((crew) => crew.distance).map((crew) => [crew.id, crew.distance]), [["welders", { by: "euclidean" }]]);
}, STILL);

pageTest("two picked locations show their overlap, its shares, and the crews' times", async (page) => {
  await industrial(page);
  await press(page, "Plan");
  const view = page.getByTestId("site-view");
  const { width, height } = await view.boundingBox();
  await view.click({ position: { x: width * 0.3, y: height * 0.45 } });
  await details(page).getByRole("heading", { name: /West crane swing/ }).waitFor();
  await details(page).getByRole("link", { name: "East crane swing" }).waitFor();
  await changes(page, "site-view", () => view.click({ position: { x: width * 0.86, y: height * 0.5 }, modifiers: ["Shift"] }));
  await details(page).getByText(/They overlap by/).waitFor();
  // Two circles of 28 m whose centres are 40.2 m apart, over the 2 m of height that they share.
  assert.match(await details(page).innerText(), /by 848 m³.*11\.5% of West.*11\.5% of East.*Distance\s+44 m.*23 minutes for Riggers, Welders/s);
  await choose(page, "From", "Tank 1");
  await choose(page, "To", "Tank 1 scaffold");
  await details(page).getByText("They do not overlap.").waitFor();
}, STILL);

pageTest("overlaps and schedules are the same to the last bit as on the command line", async (page) => {
  const project = JSON.parse(await readFile(INDUSTRIAL, "utf8"));
  const far = (shape) => ({ placed: { shape, rotate: [3, -2, 37], move: [1e6, 1e6, 0] } });
  const shapeOf = (id) => project.workspaces.find((workspace) => workspace.id === id).shape;
  const writtenOut = (shape) => JSON.parse(JSON.stringify(shape), (_, part) => (part.workspace ? shapeOf(part.workspace) : part));
  project.workspaces = project.workspaces.map((workspace) => ({ ...workspace, shape: far(writtenOut(workspace.shape)) }));
  await openFile(page, project);
  await ready(page, 41);
  await chooseOption(page, "Rule", "Least travel delay (mdr)");
  await ready(page, 41);
  assert.deepEqual(await download(page, /^Schedule only/), native(project, "solve", "--rule", "mdr"));
  await distances(page);
  const { workspaces, overlaps } = native(project, "inspect");
  const name = (id) => workspaces.find((workspace) => workspace.id === id).name;
  assert.ok(overlaps.length > 15);
  for (const { a, b, volume } of overlaps) {
    await choose(page, "From", name(a));
    await choose(page, "To", name(b));
    assert.equal(Number(await page.locator("[data-volume]").getAttribute("data-volume")), volume, `${a} and ${b}`);
  }
}, STILL);

pageTest("a curve is suggested for a table or for typed distances, and the table is not lost", async (page) => {
  const room = (id, x, y) => ({ id, shape: { box: { min: [x, y, 0], max: [x + 5, y + 5, 3] } } });
  const rows = [0, 1, 2, 3].map((from) => [0, 1, 2, 3].map((to) => 5 * Math.abs(from - to)));
  const distance = { by: "table", workspaces: ["a", "b", "c", "d"], rows };
  await openFile(page, { tasks: [], distance, workspaces: [room("a", 0, 0), room("b", 0, 5), room("c", 5, 5), room("d", 5, 0)] });
  await ready(page, 0);
  await page.getByRole("tab", { name: "Site" }).click();
  await press(page, "Distances");
  await press(page, "Match the file's table");
  await changes(page, "site-view", () => page.getByRole("button", { name: "Snake +y+x+z off by 0 m" }).click());
  assert.equal((await download(page, /^Project only/)).distance.orientation, "+y+x+z");

  await choose(page, "From", "a");
  await choose(page, "To", "b");
  await typeInto(page, "Real walk in metres", "15");
  await page.getByRole("button", { name: "Snake +x+y+z off by 0 m" }).waitFor();
  await typeInto(page, "Cell x", "10");
  await page.getByRole("button", { name: "Snake +x+y+z off by 10 m" }).waitFor();
  await choose(page, "Measure", "The file's table");
  await ready(page, 0);
  assert.deepEqual((await download(page, /^Project only/)).distance, distance);
});

pageTest("the page shows progress while it measures, and names a faulty shape", async (page) => {
  const cone = (id) => ({ id, shape: { cone: { base: [id * 3, 0, 0], radius: 2, height: 3 } } });
  const ids = [...Array(600).keys()];
  await openFile(page, { workspaces: ids.map(cone), tasks: ids.map((id) => ({ id, duration: 1, workspace: id })) });
  await page.getByRole("progressbar", { name: "Measuring overlaps" }).waitFor();
  const before = await ready(page, 600);
  const outline = [[0, 0], [4, 4], [4, 0], [0, 4]];
  await openFile(page, { tasks: [], workspaces: [{ id: "bow", shape: { prism: { outline, z: 0, height: 3 } } }] });
  assert.match(await page.getByRole("alert").innerText(), /"bow".*crosses itself/s);
  assert.deepEqual(await ready(page, 600), before);
});

// Opening, playing, picking and downloading: the page as a whole.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import path from "node:path";
import Ajv from "ajv/dist/2020.js";
import { ROOT, openFile, ready } from "./harness.js";
import { changes, details, download, inOptions, pageTest, press, pressOption } from "./steps.js";
import { arrange, showAllRows } from "./table-steps.js";

const HOTEL = path.join(ROOT, "www/examples/hotel.json");
const DAY = 480;

async function hotel(page) {
  await openFile(page, HOTEL);
  return ready(page, 39);
}

pageTest("the hotel opens from a file, a task is selected, and playing changes the 3D picture", async (page) => {
  const { makespan, text } = await hotel(page);
  assert.equal(makespan, 100 * DAY);
  assert.match(text, /16 Jul 2027.*0 clashes.*✓ checked/s);

  // The order of the rooms depends on how far the search got.
  const row = page.getByRole("row", { name: /Refit room/ }).nth(4);
  await changes(page, "site-view", () => row.click());
  assert.equal(await row.getAttribute("aria-selected"), "true");
  assert.match(await details(page).innerText(), /Refit room \d+.*Waits .* for 3 × Fitters from Refit room/s);

  await changes(page, "site-view", () => press(page, "Play"));
  await press(page, "Pause");
  assert.notEqual(await page.getByTestId("cursor").innerText(), "Mon 1 Mar 2027 08:00");
});

pageTest("an example plays by itself, and two clicks compare classic with spatial", async (page) => {
  await page.getByRole("button", { name: /^Hotel refit/ }).click();
  await ready(page, 39);
  await press(page, "Pause");
  await pressOption(page, "Classic");
  await page.getByText(/days later/).waitFor();
  assert.ok((await ready(page, 39)).makespan >= 110 * DAY);
  await pressOption(page, "Spatial");
  await page.getByText(/days sooner/).waitFor();
  assert.ok((await ready(page, 39)).makespan <= 101 * DAY);
  await pressOption(page, "Instant");
  await page.locator(`[data-makespan="${100 * DAY}"]`).waitFor();
});

pageTest("picking a location in 3D lights up its tasks, and the keys move on from there", async (page) => {
  await openFile(page, path.join(ROOT, "www/examples/five-workers.json"));
  await ready(page, 4);
  await press(page, "Plan");
  const { width, height } = await page.getByTestId("site-view").boundingBox();
  await page.getByTestId("site-view").click({ position: { x: width * 0.62, y: height / 2 } });
  assert.match(await page.getByRole("row", { selected: true }).innerText(), /^A3/);
  await details(page).getByRole("link", { name: "A3" }).click();
  await details(page).getByRole("link", { name: "A2" }).first().click();
  await details(page).getByRole("link", { name: "A1" }).first().click();
  assert.match(await page.getByRole("row", { selected: true }).innerText(), /^A1/);
  await page.getByRole("grid").focus();
  await page.keyboard.press("End");
  await page.keyboard.press("Enter");
  await page.getByTestId("cursor").getByText("period 18").waitFor();
});

pageTest("the campus scrolls, zooms, groups and scrubs", async (page) => {
  await page.getByRole("button", { name: /^Campus/ }).click();
  assert.match((await ready(page, 2839)).text, /✓ checked/);
  await page.getByTestId("gantt").hover();
  await changes(page, "gantt", () => page.mouse.wheel(0, 5000));
  assert.ok((await page.getByRole("row").count()) < 30);
  await changes(page, "histogram", () => press(page, "Zoom in"));
  await changes(page, "histogram", () => page.getByRole("button", { name: /^Painters/ }).click());
  await changes(page, "gantt", () => showAllRows(page));
  await changes(page, "gantt", () => arrange(page, "Group by", "Crews"));
  await changes(page, "site-view", () => page.getByRole("slider", { name: "Time" }).fill("400"));
  await changes(page, "site-view", () => pressOption(page, "Distance…"));
}, { reducedMotion: "reduce" });

pageTest("downloads follow the schemas, and a saved schedule that breaks a rule is marked", async (page) => {
  const json = async (name) => JSON.parse(await readFile(path.join(ROOT, name), "utf8"));
  const ajv = new Ajv({ allowUnionTypes: true });
  ajv.addSchema([await json("dist/schemas/project.schema.json"), await json("dist/schemas/schedule.schema.json")]);
  await hotel(page);
  await pressOption(page, "Classic");
  await page.getByText(/days later/).waitFor();
  const { makespan } = await ready(page, 39);

  const [schedule, saved] = [await download(page, /^Schedule only/), await download(page, /^Project with its/)];
  assert.ok(ajv.validate("schedule.schema.json", schedule), ajv.errorsText());
  const everything = await json("tests/cases/every-field.json");
  const examples = [await json("www/examples/five-workers.json"), await json("www/examples/industrial.json")];
  for (const project of [saved, everything, await json("tests/cases/shapes.json"), await json("tests/cases/open-update.json"), ...examples]) {
    assert.ok(ajv.validate("project.schema.json", project), ajv.errorsText());
  }
  assert.ok(!ajv.validate("project.schema.json", { ...saved, tasks: [{ id: "a", duraton: "1d" }] }));
  assert.deepEqual([schedule.makespan, saved.congestion, saved.schedule], [makespan, "exclusive", schedule]);

  saved.schedule.tasks[1] = { ...saved.schedule.tasks[0], id: saved.schedule.tasks[1].id };
  await openFile(page, saved);
  await page.getByText(/✗ breaks/).waitFor();
  assert.doesNotMatch((await ready(page, 39)).text, /checked/);
});

pageTest("a dropped file with faults lists them all and leaves the project as it was", async (page) => {
  const before = await hotel(page);
  const text = JSON.stringify({
    tasks: [{ id: "a", duration: 1, colour: "red" }, { id: "b", duration: 1, workspace: "attic" }],
    links: [{ from: "a", to: "b" }, { from: "b", to: "a" }],
  });
  const dataTransfer = await page.evaluateHandle((text) => {
    const data = new DataTransfer();
    data.items.add(new File([text], "broken.json"));
    return data;
  }, text);
  await page.getByTestId("gantt").dispatchEvent("drop", { dataTransfer });
  assert.match(await page.getByRole("alert").innerText(), /broken\.json.*3 faults.*colour.*attic.*"a" → "b" → "a"/s);
  assert.deepEqual(await ready(page, 39), before);
  assert.equal((await download(page, /^Project only/)).name, "Hotel refit");
});

pageTest("settings that the pins rule out are refused and put back", async (page) => {
  const pinned = (id) => ({ id, duration: 2, workspace: "hall", pinned: 0 });
  await openFile(page, { workspaces: [{ id: "hall" }], tasks: [pinned("a"), pinned("b")] });
  await ready(page, 2);
  await pressOption(page, "Exclusive");
  assert.match(await page.getByRole("alert").innerText(), /"b".*"a".*"hall"/s);
  await inOptions(page, () => page.getByRole("button", { name: "Shared", pressed: true }).waitFor());
  assert.equal((await download(page, /^Project only/)).congestion, "strict");
});

pageTest("names stay text, and extreme projects show after a large one", async (page) => {
  await hotel(page);
  await page.getByRole("row", { name: /Refit room/ }).first().click();
  const name = '<img src="x" onerror="document.title = 1">';
  await openFile(page, { name, tasks: [{ id: "long", name, duration: 1_000_000_000 }] });
  assert.equal((await ready(page, 1)).makespan, 1_000_000_000);
  await page.getByRole("row", { name }).click();
  assert.ok((await details(page).innerText()).includes(name));
  assert.equal(await page.locator("img[onerror]").count(), 0);
  assert.deepEqual([await page.getByTestId("site-view").isVisible(), await page.getByRole("contentinfo").count()], [false, 0]);
  await openFile(page, { tasks: [] });
  assert.equal((await ready(page, 0)).makespan, 0);
});

pageTest("without WebGL the rest works, and the pane says why it is empty", async (page) => {
  await page.evaluate(() => {
    const getContext = HTMLCanvasElement.prototype.getContext;
    HTMLCanvasElement.prototype.getContext = function (kind, options) {
      return kind === "webgl2" ? null : getContext.call(this, kind, options);
    };
  });
  assert.match((await hotel(page)).text, /✓ checked/);
  await page.getByText("needs WebGL 2").waitFor();
});

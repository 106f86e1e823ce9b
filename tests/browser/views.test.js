// The flowline, the crews and the heat map, and what goes on paper.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { openFile, ready } from "./harness.js";
import { changes, choose, chooseOption, details, field, fromFileMenu, pageTest, press } from "./steps.js";

const HOSTILE = '</text><img src=x onerror="alert(1)">\u0001 & קיר Стена';

const tab = (page, name) => page.getByRole("tab", { name }).click();
const region = (page, name) => page.getByRole("region", { name, exact: true });
const dialog = (page) => page.getByRole("dialog", { name: "Print" });
const picture = (page, id) => page.getByTestId(id).evaluate((canvas) => canvas.toDataURL());
const frames = (page) => page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));

/** The tilers take periods 0 to 10 in the hall. The painters pass them there from 2 to 4, and are upstairs from 7. */
function overtaking(tiling = "Tile the hall") {
  const room = (id, z) => ({ id, shape: { box: { min: [0, 0, z], max: [5, 4, z + 3] } } });
  const task = (name, resource, workspace, not_before, duration) => {
    return { id: `${resource} ${workspace}`, name, workspace, not_before, duration, needs: [{ resource, units: 1 }] };
  };
  return {
    name: "House",
    workspaces: [room("Hall", 0), room("Loft", 3)],
    resources: [{ id: "Tilers", capacity: 1, unit_volume: 30 }, { id: "Painters", capacity: 1, unit_volume: 24, speed: 3 }],
    tasks: [task(tiling, "Tilers", "Hall", 0, 10), task("Paint the hall", "Painters", "Hall", 2, 2), task("=Paint the loft", "Painters", "Loft", 7, 2)],
  };
}

async function open(page, project) {
  await openFile(page, project);
  await ready(page, project.tasks.length);
}

/** Finds a point `down` pixels under the header of a chart that shows periods 0 to 10 between its margins. */
async function at(page, id, period, down) {
  await frames(page);
  const { width } = await page.getByTestId(id).boundingBox();
  return { position: { x: 14 + ((width - 84) * period) / 10, y: 40 + down } };
}

async function print(page, name) {
  await fromFileMenu(page, "Print");
  await page.getByRole("button", { name }).click();
}

async function saved(page, action) {
  const [file] = await Promise.all([page.waitForEvent("download"), action()]);
  return readFile(await file.path());
}

/** The size of a PNG, the colour of its corner, and the share of its pixels that are strongly coloured. */
function looks(page, bytes) {
  return page.evaluate(async (base64) => {
    const image = await createImageBitmap(new Blob([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))]));
    const pen = new OffscreenCanvas(image.width, image.height).getContext("2d");
    pen.drawImage(image, 0, 0);
    const { data } = pen.getImageData(0, 0, image.width, image.height);
    let [coloured, white] = [0, 0];
    for (let at = 0; at < data.length; at += 4) {
      coloured += Math.abs(data[at] - data[at + 2]) > 40;
      white += data[at] + data[at + 1] + data[at + 2] === 765;
    }
    return { width: image.width, coloured: (4 * coloured) / data.length, white: (4 * white) / data.length };
  }, bytes.toString("base64"));
}

pageTest("the flowline reads its crossings and waits, selects a task, and hides a trade", async (page) => {
  await open(page, overtaking());
  await tab(page, "Flowline");
  const chart = page.getByTestId("flowline");
  await region(page, "Flowline").getByText("1 crossing").waitFor();
  await chart.hover(await at(page, "flowline", 2.5, 210));
  await page.getByRole("tooltip").getByText("Tilers and Painters cross").waitFor();
  await chart.hover(await at(page, "flowline", 5.5, 120));
  await page.getByRole("tooltip").getByText("Painters wait 2 periods").waitFor();
  await chart.click(await at(page, "flowline", 8, 60));
  await details(page).getByRole("heading", { name: /Paint the loft/ }).waitFor();
  await changes(page, "flowline", () => page.getByRole("group", { name: "Trades" }).getByRole("button", { name: "Tilers" }).click());
  await page.getByRole("grid", { name: "Rows of the flowline" }).press("End");
  await details(page).getByRole("heading", { name: /Hall/ }).waitFor();
});

pageTest("a view keeps its zoom for another schedule, does nothing while hidden, and starts afresh for another file", async (page) => {
  await open(page, overtaking());
  await tab(page, "Flowline");
  await frames(page);
  const fitted = await picture(page, "flowline");
  await changes(page, "flowline", () => page.keyboard.press("+"));
  const zoomed = await picture(page, "flowline");
  await tab(page, "Schedule");
  await page.evaluate(() => performance.clearMeasures());
  await chooseOption(page, "Rule", "Best of all rules");
  await ready(page, 3);
  const measured = await page.evaluate(() => performance.getEntriesByType("measure").map(({ name }) => name));
  assert.deepEqual(measured.filter((name) => ["flowline", "crews", "heat"].includes(name)), []);
  await tab(page, "Flowline");
  await frames(page);
  assert.ok((await picture(page, "flowline")) === zoomed);
  await changes(page, "flowline", () => open(page, overtaking()));
  await frames(page);
  assert.ok((await picture(page, "flowline")) === fitted);
});

pageTest("a crew has its figures, its itinerary and its route", async (page) => {
  await open(page, overtaking());
  await tab(page, "Crews");
  const painters = page.getByRole("grid", { name: "Crews and their gangs" }).getByRole("row", { name: /Painters/ });
  assert.deepEqual(await painters.getByRole("gridcell").allInnerTexts(), ["Painters", "57%", "2", "3 m", "1"]);
  await changes(page, "site-view", () => painters.click());
  const stop = region(page, "Itinerary").getByRole("row", { name: /Paint the loft/ });
  assert.match(await stop.innerText(), /7\s+9\s+=Paint the loft\s+Loft\s+1\s+1\s+2\s+Hall, 3 m, 1 period, another floor/);
  await region(page, "Itinerary").getByText("1–2 of 2").waitFor();
  await stop.getByRole("button").click();
  await page.getByTestId("cursor").getByText("period 7").waitFor();
});

pageTest("the heat map names an overfull location, leads to the time, and stands under the builder", async (page) => {
  const project = overtaking();
  project.resources[1].unit_volume = 45;
  await open(page, { ...project, congestion: "off" });
  await tab(page, "Site");
  const hall = page.getByRole("grid", { name: "Rows of the heat map" }).getByRole("row", { name: /Hall/ });
  await hall.getByText("▲ 125%").waitFor();
  await field(page, "Floor").selectOption({ index: 2 });
  await hall.click();
  await page.getByTestId("cursor").getByText("period 2").waitFor();
  assert.equal(await field(page, "Floor").inputValue(), "1", "the 3D view goes to the hall's floor");
  await page.getByTestId("heat").hover(await at(page, "heat", 3, 180));
  assert.match(await page.getByRole("tooltip").innerText(), /Hall: ▲ 125% full\s+2 to 4\s+Tile the hall\s+Paint the hall/);
  await press(page, "Builder");
  await page.getByRole("button", { name: "Copy upward" }).waitFor();
  assert.ok(await page.getByTestId("heat").isVisible());
});

pageTest("with no places and no crews, each view says why it is empty", async (page) => {
  await open(page, { tasks: [{ id: "a", duration: 0 }] });
  for (const [name, view, lack] of [["Flowline", "Flowline", "location"], ["Crews", "Crews", "crew"], ["Site", "Load", "location"]]) {
    await tab(page, name);
    await region(page, view).getByText(`No task here has a ${lack} yet.`).waitFor();
  }
  await print(page, /^Flowline…/);
  await dialog(page).getByRole("alert").getByText("There is nothing to show.").waitFor();
});

pageTest("the Gantt chart prints on as many pages as the preview says, each with its headers", async (page) => {
  const tasks = Array.from({ length: 60 }, (_, id) => ({ id, duration: `${id + 1}d` }));
  await open(page, { name: "Depot", start: "2027-03-01T08:00", tasks });
  await print(page, /^Gantt chart…/);
  await choose(page, "Pages across", "2");
  await dialog(page).getByRole("status").getByText("Page 1 of 4").waitFor();
  const pdf = (await page.pdf({ preferCSSPageSize: true })).toString("latin1");
  assert.equal(pdf.match(/\/MediaBox \[0 0 84\d\.?\d* 59\d/g).length, 4);
  for (const [number, text] of (await page.locator("#printed > div").allTextContents()).entries()) {
    assert.match(text, new RegExp(`Depot: Gantt chart.*Page ${number + 1} of 4.*ID.*Task.*Start.*Critical path`, "s"));
  }
  await field(dialog(page), "To").fill("2027-02-01");
  await dialog(page).getByRole("alert").getByText("The last date lies before the first.").waitFor();
  await press(page, "Close");
  await page.locator("#printed").waitFor({ state: "detached" });
});

pageTest("pictures are light in the dark theme, and any name stays text", async (page) => {
  const project = overtaking(HOSTILE);
  project.workspaces[0].name = project.resources[0].name = project.name = HOSTILE;
  await open(page, project);
  for (const name of [/^Gantt chart…/, /^Flowline…/]) {
    await print(page, name);
    const svg = String(await saved(page, () => press(page, "Save SVG")));
    const read = await page.evaluate((svg) => {
      const root = new DOMParser().parseFromString(svg, "image/svg+xml");
      return { foreign: root.querySelectorAll("parsererror, img").length, title: root.querySelector("title").textContent };
    }, svg);
    assert.equal(read.foreign, 0);
    assert.ok(read.title.startsWith(`\u2068${HOSTILE.replace("\u0001", " ")}\u2069: `), read.title);
    const { width, coloured, white } = await looks(page, await saved(page, () => press(page, "Save PNG")));
    assert.ok(width > 2000 && coloured > 0.001 && white > 0.6, `${width}, ${coloured}, ${white}`);
    await press(page, "Close");
  }
  const onScreen = await picture(page, "site-view");
  const { coloured, white } = await looks(page, await saved(page, () => print(page, /^3D view as PNG/)));
  assert.ok(coloured > 0.01 && white > 0.5, `${coloured}, ${white}`);
  assert.ok((await picture(page, "site-view")) === onScreen);
}, { colorScheme: "dark" });

pageTest("a chart too long for a PNG says so, and fits on one page instead", async (page) => {
  await open(page, { tasks: Array.from({ length: 1500 }, (_, id) => ({ id, duration: 9, not_before: id })) });
  await print(page, /^Gantt chart…/);
  await press(page, "Save PNG");
  await dialog(page).getByRole("alert").getByText(/too large for a PNG/).waitFor();
  await field(page, "Fit all rows on one page").check();
  await dialog(page).getByText("Page 1 of 1", { exact: true }).waitFor();
  assert.ok((await looks(page, await saved(page, () => press(page, "Save PNG")))).white < 0.99);
});

pageTest("the look-ahead starts at the time cursor, and its CSV holds no formula", async (page) => {
  await open(page, overtaking());
  await field(page, "Time").fill("500");
  await print(page, /^Look-ahead…/);
  const lines = String(await saved(page, () => press(page, "Save CSV"))).trim().split("\r\n");
  assert.deepEqual(lines.slice(1), [
    `"Tilers",1,0,10,"Hall","Tilers Hall","Tile the hall",""`,
    `"Painters",1,7,9,"Loft","Painters Loft","'=Paint the loft","Hall, 3 m, 1 period, another floor"`,
  ]);
  await field(page, "A new page for each crew").check();
  await dialog(page).getByRole("status").getByText("Page 1 of 2").waitFor();
});

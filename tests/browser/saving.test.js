// Projects save themselves, and come back after whatever goes wrong.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import path from "node:path";
import { IS_FIREFOX, ROOT, openFile, ready } from "./harness.js";
import { changes, choose, download, downloaded, fromFileMenu, hasCell, needsChromium, openHotel, pageTest, press, pressOption, retype, saveStatus } from "./steps.js";

const STILL = { reducedMotion: "reduce" };
const IN_CHROMIUM = { ...STILL, skip: needsChromium };
const projects = (page) => page.getByRole("dialog", { name: "Projects" });
const saved = (page) => download(page, /^Project with its/);
const names = (file) => JSON.parse(file).tasks.map((task) => task.name);

const room = (id, x) => ({ id, shape: { box: { min: [x, 0, 0], max: [x + 4, 4, 3] } } });
const task = (id, workspace) => ({ id, name: `Task ${id}`, duration: 5, workspace, needs: [{ resource: "crew" }] });
const TABLED = {
  workspaces: [room("x", 0), room("y", 10)],
  distance: { by: "table", workspaces: ["x", "y"], rows: [[0, 77], [77, 0]] },
  resources: [{ id: "crew", capacity: 1, speed: 1 }],
  tasks: [task("a", "x"), task("b", "y")],
  links: [{ from: "a", to: "b", type: "SS" }],
};

async function editedHotel(page, name = "First") {
  await openHotel(page);
  await retype(page, "Refit room 101", name);
  await saveStatus(page, "saved");
}

async function newTab(page, site) {
  const tab = await page.context().newPage();
  await tab.goto(site.url);
  return tab;
}

pageTest("a reload returns to the project and its view, and an earlier version can be gone back to", async (page) => {
  await editedHotel(page);
  await retype(page, "First", "Second");
  await saveStatus(page, "saved");
  await page.getByRole("tab", { name: "Site" }).click();
  const project = await saved(page);
  await page.reload();
  await page.getByRole("tab", { name: "Site", selected: true }).waitFor();
  assert.deepEqual(await saved(page), project);

  await page.getByRole("tab", { name: "Schedule" }).click();
  await fromFileMenu(page, "Projects…");
  await projects(page).getByText("1 earlier version").click();
  await projects(page).getByRole("button", { name: /^Go back to/ }).click();
  await hasCell(page, "First");
  await fromFileMenu(page, "Projects…");
  await projects(page).getByText("2 earlier versions").waitFor();
}, STILL);

pageTest("undoing a going back is saved too", async (page) => {
  await editedHotel(page);
  await retype(page, "First", "Second");
  await saveStatus(page, "saved");
  await fromFileMenu(page, "Projects…");
  await projects(page).getByText("1 earlier version").click();
  await projects(page).getByRole("button", { name: /^Go back to/ }).click();
  await hasCell(page, "First");
  await saveStatus(page, "saved");
  await press(page, "Undo");
  await hasCell(page, "Second");
  await saveStatus(page, "saved");
  await page.reload();
  await hasCell(page, "Second");
}, STILL);

pageTest("a measure that is tried in the place of a table comes back after a reload, and so does the table", async (page) => {
  const hasMakespan = (makespan) => page.locator(`[data-state=ready][data-makespan="${makespan}"]`).waitFor();
  await openFile(page, TABLED);
  await hasMakespan(87);
  await pressOption(page, "Distance…");
  await choose(page, "Measure", "Straight line (Euclidean)");
  await hasMakespan(20);
  await saveStatus(page, "saved");
  await page.reload();
  await hasMakespan(20);
  await pressOption(page, "Distance…");
  await choose(page, "Measure", "The file's table");
  await hasMakespan(87);
});

pageTest("no edit shown as saved is lost with a killed tab", async (page, site) => {
  await editedHotel(page);
  const session = await page.context().newCDPSession(page);
  await Promise.all([page.waitForEvent("crash"), void session.send("Page.crash").catch(() => {})]);
  const tab = await newTab(page, site);
  await tab.getByRole("button", { name: /^Hotel refit 39 tasks/ }).click();
  await hasCell(tab, "First");
}, IN_CHROMIUM);

pageTest("two tabs on one project never overwrite each other", async (page, site) => {
  await editedHotel(page);
  const tab = await newTab(page, site);
  await tab.getByRole("button", { name: /^Hotel refit 39 tasks/ }).click();
  for (const [own, name] of [[tab, "Theirs"], [page, "Ours"]]) {
    await own.bringToFront();
    await retype(own, "First", name);
    await saveStatus(own, "saved");
  }
  await page.getByRole("alert").getByText("Another tab has changed this project").waitFor();
  for (const [own, name] of [[tab, "Theirs"], [page, "Ours"]]) {
    await own.bringToFront();
    await own.reload();
    await hasCell(own, name);
  }
  await fromFileMenu(page, "Projects…");
  const theirs = projects(page).getByRole("listitem").filter({ hasNotText: "Open here" }).first();
  await press(theirs, "Delete");
  await press(page, "Delete for good");
  await theirs.getByText("open in another tab").waitFor();
  await tab.close();
  await press(theirs, "Delete");
  await press(page, "Delete for good");
  await projects(page).getByRole("button", { name: /^Hotel refit/ }).nth(1).waitFor({ state: "detached" });
}, STILL);

pageTest("a double click deletes nothing, and Undo stores again what another tab has deleted", async (page, site) => {
  await editedHotel(page);
  await openFile(page, TABLED);
  await ready(page, 2);
  await saveStatus(page, "saved");
  const tab = await newTab(page, site);
  await fromFileMenu(tab, "Projects…");
  const hotel = projects(tab).getByRole("listitem").filter({ hasText: "Hotel refit" });
  // A driven Firefox takes a double click as two single ones.
  await hotel.getByRole("button", { name: "Delete" }).click({ clickCount: IS_FIREFOX ? 1 : 2 });
  await press(hotel, "Delete for good");
  await hotel.waitFor({ state: "detached" });
  await page.bringToFront();
  await press(page, "Undo");
  await hasCell(page, "First");
  await saveStatus(page, "saved");
  await page.reload();
  await hasCell(page, "First");
}, STILL);

pageTest("a link that is opened again is stored once, and offers the changes that were made to it", async (page, site) => {
  const link = `${site.url}#${(await readFile(path.join(ROOT, "tests/cases/released/link-1.txt"), "utf8")).trim()}`;
  const follow = async () => {
    await page.goto("about:blank");
    await page.goto(link);
    await hasCell(page, "Dig");
    await saveStatus(page, "saved");
  };
  await follow();
  await follow();
  await fromFileMenu(page, "Projects…");
  await projects(page).getByText("Open here").waitFor();
  assert.equal(await projects(page).getByRole("listitem").count(), 1);
  await press(page, "Close");
  await retype(page, "Dig", "Dig deeper");
  await saveStatus(page, "saved");
  await follow();
  await press(page, "Open your version");
  await hasCell(page, "Dig deeper");
}, STILL);

pageTest("the page asks before it is left with text still in a cell", async (page) => {
  await editedHotel(page);
  await page.getByRole("gridcell", { name: "First" }).click();
  await page.keyboard.type("Half typed");
  const isAsked = await page.evaluate(() => !dispatchEvent(new Event("beforeunload", { cancelable: true })));
  assert.ok(isAsked);
  await saveStatus(page, "saved");
  await page.reload();
  await hasCell(page, "Half typed");
}, STILL);

pageTest("full storage is told plainly, offers a download, and loses nothing that was saved", async (page, site) => {
  const session = await page.context().newCDPSession(page);
  const limit = (quotaSize) => session.send("Storage.overrideQuotaForOrigin", { origin: new URL(site.url).origin, quotaSize });
  await limit(1_000_000);
  await editedHotel(page);
  const noise = Buffer.from(Array.from({ length: 1_500_000 }, (_, at) => (at * at) % 251)).toString("base64");
  await page.getByRole("gridcell", { name: "Refit room 105" }).click();
  await page.keyboard.insertText(noise);
  await page.keyboard.press("Enter");
  await saveStatus(page, "unsaved");
  await page.getByRole("alert").getByText("storage is full").waitFor();
  assert.ok(names(await downloaded(page, () => press(page.getByTestId("not-saved"), "Download the project"))).includes(noise));
  await fromFileMenu(page, "Projects…");
  assert.ok(names(await downloaded(page, () => press(projects(page), "Download"))).includes(noise));
  await press(page, "Close");

  const tab = await newTab(page, site);
  await tab.getByRole("button", { name: /^Hotel refit 39 tasks/ }).click();
  await hasCell(tab, "First");
  await limit(undefined);
  await page.bringToFront();
  await press(page, "Try again");
  await page.getByTestId("not-saved").waitFor({ state: "detached" });
}, IN_CHROMIUM);

pageTest("with storage denied the page works, says so, and asks before leaving", async (page) => {
  await page.addInitScript(() => {
    for (const name of ["indexedDB", "sessionStorage"]) {
      Object.defineProperty(window, name, { get: () => new Uint8Array(-1) });
    }
  });
  await page.reload();
  await openHotel(page);
  await retype(page, "Refit room 101", "First");
  await page.getByRole("alert").getByText("does not let the page store").waitFor();
  const mayLeave = () => page.evaluate(() => dispatchEvent(new Event("beforeunload", { cancelable: true })));
  assert.equal(await mayLeave(), false);
  await downloaded(page, () => press(page.getByTestId("not-saved"), "Download the project"));
  assert.equal(await mayLeave(), true);

  await retype(page, "First", "Second");
  await saveStatus(page, "unsaved");
  await page.evaluate(() => (location.hash = "v1.five-workers"));
  await ready(page, 4);
  await saveStatus(page, "saved");
  assert.equal(await mayLeave(), false);
  assert.ok(names(await downloaded(page, () => page.getByRole("button", { name: /^Download .Hotel refit/ }).click())).includes("Second"));
  assert.equal(await mayLeave(), true);
}, STILL);

pageTest("a project that the first release stored opens whole", async (page) => {
  const { file, ...record } = JSON.parse(await readFile(path.join(ROOT, "tests/cases/released/stored-1.json"), "utf8"));
  await page.evaluate(async ([record, file]) => {
    const done = (request) => new Promise((onsuccess, onerror) => Object.assign(request, { onsuccess, oncomplete: onsuccess, onerror }));
    await done(indexedDB.deleteDatabase("elbowroom"));
    const opening = indexedDB.open("elbowroom", 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore("versions", { keyPath: ["project", "number"] });
    await done(opening);
    const transaction = opening.result.transaction("versions", "readwrite");
    transaction.objectStore("versions").add({ ...record, file: new Blob([JSON.stringify(file)]) });
    await done(transaction);
  }, [record, file]);
  await page.reload();
  await page.getByRole("button", { name: /^House 3 tasks/ }).click();
  assert.match((await ready(page, 3)).text, /✓ checked/);
  assert.deepEqual(await saved(page), file);
});

pageTest("Save writes back to the opened file, and not over another program's change", async (page) => {
  const onDisk = (text) => page.evaluate(async (text) => {
    const handle = await (await navigator.storage.getDirectory()).getFileHandle("site.json", { create: true });
    // The picker is the system's own, but the handle is real.
    window.showOpenFilePicker = async () => [handle];
    if (text) await new Blob([text]).stream().pipeTo(await handle.createWritable());
    return (await handle.getFile()).text();
  }, text);
  const file = (name) => JSON.stringify({ tasks: [{ id: "a", name, duration: 2 }] });
  await onDisk(file("Dig"));
  await fromFileMenu(page, "Open…");
  await retype(page, "Dig", "Pour");
  await page.keyboard.press("Control+s");
  await page.getByText("Saved to a file").waitFor();
  assert.deepEqual(names(await onDisk()), ["Pour"]);
  await retype(page, "Pour", "Ours");
  await onDisk(file("Theirs"));
  await fromFileMenu(page, "Save");
  await page.getByRole("alert").getByText("another tab or program has changed it").waitFor();
  assert.deepEqual(names(await onDisk()), ["Theirs"]);

  await page.evaluate(() => (window.showSaveFilePicker = undefined));
  assert.deepEqual(names(await downloaded(page, () => fromFileMenu(page, "Save"))), ["Ours"]);

  await onDisk(JSON.stringify(TABLED));
  await fromFileMenu(page, "Open…");
  await ready(page, 2);
  await pressOption(page, "Distance…");
  await choose(page, "Measure", "Straight line (Euclidean)");
  await page.locator('[data-state=ready][data-makespan="20"]').waitFor();
  await fromFileMenu(page, "Save");
  await page.getByText("Saved to a file").waitFor();
  assert.deepEqual(JSON.parse(await onDisk()).unused_distance, TABLED.distance);
}, IN_CHROMIUM);

pageTest("a worker that is killed, or that fails, is restarted with the project", async (page, _, problems) => {
  await page.addInitScript(() => {
    window.Worker = new Proxy(Worker, { construct: (Own, values) => (window.solver = new Own(...values)) });
  });
  await page.reload();
  await editedHotel(page, "0");
  const endings = [() => window.solver.terminate(), () => window.solver.postMessage("no request")];
  for (const [nth, end] of endings.entries()) {
    await page.evaluate(end);
    await page.getByRole("alert").getByText(/was restarted.*with all your changes/).waitFor();
    await press(page, "Dismiss");
    await page.getByRole("button", { name: "Undo", disabled: true }).waitFor();
    await retype(page, `${nth}`, `${nth + 1}`);
    await saveStatus(page, "saved");
  }
  await fromFileMenu(page, "Projects…");
  await projects(page).getByText("2 earlier versions").waitFor();
  assert.ok(problems.splice(0).length <= 1, "only the failure itself is logged");
}, STILL);

pageTest("a lost WebGL context comes back", async (page) => {
  await openHotel(page);
  const canvas = page.getByTestId("site-view");
  await changes(page, "site-view", () => press(page, "Plan"));
  const before = await canvas.evaluate((canvas) => canvas.toDataURL());
  const switches = await canvas.evaluateHandle((canvas) => canvas.getContext("webgl2").getExtension("WEBGL_lose_context"));
  await switches.evaluate((own) => own.loseContext());
  await page.getByText("has paused the 3D view").waitFor();
  await retype(page, "Refit room 101", "First");
  await page.keyboard.press("Escape");
  await page.keyboard.press("Escape");
  await switches.evaluate((own) => own.restoreContext());
  await page.waitForFunction((before) => document.querySelector("[data-testid=site-view]").toDataURL() === before, before);
}, IN_CHROMIUM);

pageTest("after a panic in the page the project can still be downloaded", async (page, _, problems) => {
  await editedHotel(page);
  await page.evaluate(() => (document.createElement = () => new Uint8Array(-1)));
  await page.getByRole("tab", { name: "Compare" }).click();
  const link = page.getByRole("alertdialog").getByRole("link", { name: "Download the project" });
  assert.ok(names(await downloaded(page, () => link.click())).includes("First"));
  assert.match(problems.splice(0).join(), /panicked/);
  await press(page, "Reload");
  await ready(page, 39);
  problems.length = 0;
}, STILL);

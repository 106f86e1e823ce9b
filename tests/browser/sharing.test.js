// Links, and the page as one file.

import assert from "node:assert/strict";
import { copyFile, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT, openFile, ready } from "./harness.js";
import { changes, choose, chooseOption, details, download, downloaded, field, fromFileMenu, hasCell, needsChromium, openHotel, pageTest, press, retype, saveStatus } from "./steps.js";
import { arrange, inMenu } from "./table-steps.js";

const STILL = { reducedMotion: "reduce" };
const dialog = (page) => page.getByRole("dialog", { name: "Share" });
const saved = (page) => download(page, /^Project with its/);

async function linkOf(page) {
  await press(page, "Share");
  await field(page, "Link").waitFor();
  const link = await field(page, "Link").inputValue();
  await page.keyboard.press("Escape");
  return link;
}

/** Runs `body` on the page at this address, in a new profile. */
async function visit(site, address, body, options = {}) {
  const { page, problems } = await site.visit(options, address);
  try {
    await body(page);
    assert.deepEqual(problems, []);
  } finally {
    await page.context().close();
  }
}

pageTest("a link opened in a new profile gives the same schedule and view, and reaches no server", async (page, site) => {
  await openHotel(page);
  await chooseOption(page, "Rule", "Optimised by a search");
  await ready(page, 39);
  await retype(page, "Rewire: mains", "Щит <b>1</b>");
  await page.getByRole("gridcell", { name: "Щит" }).click();
  await page.getByRole("slider", { name: "Time" }).fill("400");
  if (!needsChromium) await press(page, "Plan");
  await page.getByRole("tab", { name: "Flowline" }).click();
  const [link, project, time] = [await linkOf(page), await saved(page), await page.getByTestId("cursor").innerText()];
  assert.ok(link.length < 8000, `${link.length}`);
  await visit(site, link, async (other) => {
    assert.match((await ready(other, 39)).text, /✓ checked/);
    await other.getByRole("tab", { name: "Flowline", selected: true }).waitFor();
    if (!needsChromium) await other.getByRole("button", { name: "Plan", pressed: true }).waitFor();
    await details(other).getByText("rewire-building").waitFor();
    assert.equal(await other.getByTestId("cursor").innerText(), time);
    assert.deepEqual(await saved(other), project);
  });
  assert.deepEqual(site.requests.filter((address) => /[#?]|v1\./.test(address)), []);
}, STILL);

pageTest("a link keeps the compared pair, the filter, the rows and the zoom", async (page, site) => {
  // Firefox marks each PNG file with a key of the profile's, so the pixels themselves are compared.
  const chartHash = (expected) => {
    const canvas = document.querySelector("[data-testid=gantt]");
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const hash = data.reduce((hash, byte) => (Math.imul(hash, 31) + byte) | 0, 0);
    return expected === undefined ? hash : hash === expected;
  };
  await openHotel(page);
  await field(page, "Search the tasks").fill("room 1");
  await inMenu(page, "Filter", () => choose(page, "Show", "Waiting"));
  await arrange(page, "Group by", "Crews");
  await changes(page, "gantt", () => page.getByRole("button", { name: "Zoom in" }).first().click());
  const zoomed = await page.evaluate(chartHash);
  await page.getByRole("tab", { name: "Compare" }).click();
  await field(page, "Name of the scenario").fill("Tender");
  await page.keyboard.press("Enter");
  await field(page, "Tender as A").check();
  await field(page, "Classic as B").check();
  await page.getByTestId("moved").getByText(/[1-9]\d* later/).waitFor();
  const moved = await page.getByTestId("moved").innerText();
  await visit(site, await linkOf(page), async (other) => {
    await other.getByRole("radio", { name: "Tender as A", checked: true }).waitFor();
    await other.getByTestId("moved").getByText(moved).waitFor();
    await other.getByRole("tab", { name: "Schedule" }).click();
    assert.equal(await field(other, "Search the tasks").inputValue(), "room 1");
    await other.waitForFunction(chartHash, zoomed);
  }, STILL);
}, STILL);

pageTest("an untouched example's link is a few words, and reads on a phone", async (page, site) => {
  const { makespan } = await openHotel(page);
  await page.getByRole("tab", { name: "Crews" }).click();
  const link = await linkOf(page);
  assert.equal(link, `${site.url}#v1.refit.9&tab=crews`);
  await visit(site, link, async (phone) => {
    assert.equal((await ready(phone, 39)).makespan, makespan);
    await phone.getByRole("tab", { name: "Crews", selected: true }).waitFor();
    assert.equal(await phone.evaluate(() => document.documentElement.scrollWidth - document.documentElement.clientWidth), 0);
  }, { viewport: { width: 390, height: 800 } });
}, STILL);

pageTest("a link replaces none of the recipient's work, and a faulty one says what is wrong with it", async (page) => {
  const fragment = (await readFile(path.join(ROOT, "tests/cases/released/link-1.txt"), "utf8")).trim();
  const follow = (text) => page.evaluate((text) => void (location.hash = text), text);
  await openHotel(page);
  await retype(page, "Refit room 101", "Mine");
  const altered = fragment.replace(/.(.{9})$/, (all, rest) => (all[0] === "A" ? "B" : "A") + rest);
  for (const [text, cause] of [[fragment.slice(0, -40), "was cut off"], [altered, "was altered"], [fragment.replace("v1", "v7"), "later version"]]) {
    await follow(text);
    await page.getByRole("alert").getByText(cause).waitFor();
    await hasCell(page, "Mine");
  }
  await follow(fragment);
  assert.equal((await ready(page, 3)).makespan, 10 * 480);
  await details(page).getByText("Заливка").first().waitFor();
  await fromFileMenu(page, "Projects…");
  await page.getByRole("dialog").getByRole("button", { name: /^Hotel refit/ }).click();
  await hasCell(page, "Mine");
}, STILL);

pageTest("a project too large for mail goes as a page, which opens from disk and passes itself on", async (page, site) => {
  await page.getByRole("button", { name: /^Campus/ }).click();
  await ready(page, 2839);
  await retype(page, "2d", "3d");
  const [project, folder] = [await saved(page), await mkdtemp(path.join(tmpdir(), "elbowroom-"))];
  const asPage = async (from, warning, name) => {
    await press(from, "Share");
    await dialog(from).getByRole("alert").getByText(warning).waitFor();
    await writeFile(path.join(folder, name), await downloaded(from, () => press(from, "Download as a page")));
    return pathToFileURL(path.join(folder, name)).href;
  };
  try {
    let second;
    await visit(site, await asPage(page, "too long for mail and chat", "first.html"), async (other) => {
      await ready(other, 2839);
      assert.deepEqual(await saved(other), project);
      await openFile(other, { tasks: [{ id: "a", duration: 7 }] });
      await ready(other, 1);
      second = await asPage(other, "runs from a file", "second.html");
    });
    await visit(site, second, async (other) => {
      assert.equal((await ready(other, 1)).makespan, 7);
      await saveStatus(other, "saved");
      await copyFile(path.join(folder, "first.html"), path.join(folder, "second.html"));
      await other.reload();
      await ready(other, 2839);
    });
  } finally {
    await rm(folder, { recursive: true });
  }
}, STILL);

pageTest("elbowroom.html solves the hotel from disk on two threads, reads a model and keeps its work", async (_, site) => {
  await visit(site, pathToFileURL(path.join(ROOT, "dist/elbowroom.html")).href, async (page) => {
    await openFile(page, path.join(ROOT, "www/examples/hotel.json"));
    await ready(page, 39);
    await press(page, "Options");
    for (const [option, value] of Object.entries({ Schedules: "600", Seed: "1", Threads: "2" })) await field(page, option).fill(value);
    await press(page, "Optimise");
    await page.locator('button[title="Undo: Optimise"]').waitFor();
    assert.match((await ready(page, 39)).text, /100 days.*✓ checked/s);
    assert.ok((await download(page, /^Schedule only/)).schedules_tried > 500);
    await saveStatus(page, "saved");
    await page.reload();
    await ready(page, 39);
    await openFile(page, path.join(ROOT, "tests/cases/house.ifc"));
    await page.locator("[data-testid=summary][data-state=ready]:not([data-tasks='39'])").waitFor();
    await openFile(page, path.join(ROOT, "tests/cases/shed.mpp"));
    await ready(page, 5);
  }, STILL);
});

pageTest("elbowroom.html opens an example that is asked for before its solver has loaded", async (_, site) => {
  await visit(site, `${pathToFileURL(path.join(ROOT, "dist/elbowroom.html")).href}#v1.hotel`, async (page) => {
    assert.match((await ready(page, 39)).text, /✓ checked/);
  }, STILL);
});

pageTest("an example shows before the solver has loaded, and what is done meanwhile is kept", async (page, site) => {
  const { text } = await openHotel(page);
  const release = site.holdBack(/worker_bg/);
  await visit(site, `${site.url}#v1.refit&tab=crews`, async (other) => {
    const summary = other.getByTestId("summary");
    await summary.getByText("Loading the solver").waitFor();
    assert.equal((await summary.innerText()).replace("Loading the solver", "").trim(), text.trim());
    await other.getByRole("tab", { name: "Crews", selected: true }).waitFor();
    await other.getByRole("tab", { name: "Schedule" }).click();
    await other.getByRole("gridcell", { name: "Rewire: mains" }).click();
    await other.keyboard.type("Typed early\n");
    release();
    await hasCell(other, "Typed early");
    await ready(other, 39);
    await other.getByRole("tab", { name: "Schedule", selected: true }).waitFor();
  }, STILL);
}, STILL);

pageTest("an edit waits for a solver whose download has failed", async (page, site, problems) => {
  site.holdBack(/worker_bg/)("cut");
  await page.goto("about:blank");
  await page.goto(`${site.url}#v1.refit`);
  await page.getByRole("gridcell", { name: "Rewire: mains" }).click();
  await page.keyboard.type("Typed early\n");
  await page.getByRole("alert").getByText("has not loaded yet").waitFor();
  site.holdBack(/^$/);
  await ready(page, 39);
  await hasCell(page, "Typed early");
  assert.equal(await page.getByText("has not loaded yet").count(), 0);
  problems.length = 0;
}, STILL);

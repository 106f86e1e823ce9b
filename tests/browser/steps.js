// What the page's tests share: a browser for each file of them, and the steps that a user takes.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdir, readFile, readdir, rm } from "node:fs/promises";
import path from "node:path";
import { after, before, test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { DOWNLOADS, IS_FIREFOX, ROOT, ready, start } from "./harness.js";

let site;

before(async () => (site = await start()));
after(() => site.stop());

/**
 * Runs `body` in a new browser profile, and fails on any problem that the visit has gathered. `body` gets the page, the
 * site, and the list of problems, which it may clear. `skip` goes to the test, and the other options to the profile.
 */
export function pageTest(name, body, { skip, ...options } = {}) {
  test(name, { skip }, async () => {
    const { page, problems } = await site.visit(options);
    try {
      await body(page, site, problems);
      assert.deepEqual(problems, []);
    } finally {
      await page.context().close();
    }
  });
}

export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const picture = (page, id) => page.getByTestId(id).evaluate((canvas) => canvas.toDataURL());
export const details = (page) => page.getByRole("region", { name: "Selection" });

/** Does `action`, and waits for the canvas to look different. */
export async function changes(page, id, action) {
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
  const before = await picture(page, id);
  await action();
  const differs = ([id, before]) => document.querySelector(`[data-testid=${id}]`).toDataURL() !== before;
  await page.waitForFunction(differs, [id, before], { timeout: 30_000 });
}

/** Chooses an item of the File menu, or of a menu within it. */
export async function fromFileMenu(page, name) {
  const file = page.getByRole("button", { name: "File", exact: true });
  await file.click();
  await page.getByRole("banner").getByRole("button", { name, exact: true }).click();
}

export const showTab = (page, name) => page.getByRole("tab", { name, exact: true }).click();

/** Does `action` with the panel of options open, and closes the panel. */
export async function inOptions(page, action) {
  await press(page, "Options");
  await action();
  await page.getByRole("button", { name: "Options", exact: true }).dispatchEvent("keydown", { key: "Escape" });
}

export const pressOption = (page, name) => inOptions(page, () => page.getByRole("banner").getByRole("button", { name, exact: true }).click());
export const chooseOption = (page, name, label) => inOptions(page, () => choose(page, name, label));

/** The bytes of the file that an item of the Export menu gives. */
export async function exported(page, name) {
  await fromFileMenu(page, "Export");
  return downloaded(page, () => page.getByRole("button", { name }).click());
}

export const download = async (page, name) => JSON.parse(await exported(page, name));

export const field = (page, name) => page.getByLabel(name, { exact: true }).filter({ visible: true });

/** Types over a field and presses Enter. In Firefox, `fill` does not count as a change. */
export async function enter(page, name, text) {
  await field(page, name).click();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.type(text);
  await page.keyboard.press("Enter");
}

export const choose = (page, name, label) => field(page, name).selectOption({ label });

/** Runs the command that `cargo test` leaves on a project or on a file's bytes, and parses the JSON that it prints. */
export const native = (project, command, ...options) => JSON.parse(printed(project, command, "--json", ...options));

export function printed(project, command, ...options) {
  const program = path.resolve(ROOT, process.env.CARGO_TARGET_DIR ?? "target", "debug/elbowroom");
  const input = Buffer.isBuffer(project) ? project : JSON.stringify(project);
  return execFileSync(program, [command, "-", ...options], { input, stdio: "pipe", encoding: "utf8" });
}

/** The value of `skip` for a test that needs Chromium's protocol or graphics. */
export const needsChromium = IS_FIREFOX && "needs Chromium";

export async function openHotel(page) {
  await page.getByRole("button", { name: /^Hotel refit Fitters/ }).click();
  return ready(page, 39);
}

export const saveStatus = (page, state) => page.locator(`[data-testid=save-status][data-state=${state}]`).waitFor();

/** Types over the cell of the table with this text, and waits for the solver. */
export async function retype(page, text, replacement) {
  await page.getByRole("gridcell", { name: text, exact: true }).first().click();
  await page.keyboard.type(replacement);
  await page.keyboard.press("Enter");
  await page.locator('button[title^="Undo: Change"]').waitFor();
  await page.locator("[data-testid=summary][data-state=ready]").waitFor();
}

export const hasCell = (page, name) => page.getByRole("gridcell", { name, exact: true }).first().waitFor();

/** The file that `action` downloads. */
export async function downloaded(page, action) {
  if (IS_FIREFOX) return foundInDownloads(action);
  const [file] = await Promise.all([page.waitForEvent("download"), action()]);
  return readFile(await file.path());
}

async function foundInDownloads(action) {
  await mkdir(DOWNLOADS, { recursive: true });
  await action();
  for (let looks = 0; looks < 600; looks++) {
    await setTimeout(100);
    // Firefox reserves the name with an empty file, and writes the bytes to a .part file first.
    const names = await readdir(DOWNLOADS);
    const bytes = names.length === 1 && !names[0].endsWith(".part") ? await readFile(path.join(DOWNLOADS, names[0])) : [];
    if (bytes.length === 0) continue;
    await rm(path.join(DOWNLOADS, names[0]));
    return bytes;
  }
  assert.fail("nothing was downloaded");
}

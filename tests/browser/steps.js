// What the page's tests share: a browser for each file of them, and the steps that a user takes.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import path from "node:path";
import { after, before, test } from "node:test";
import { ROOT, start } from "./harness.js";

let site;

before(async () => (site = await start()));
after(() => site.stop());

export function pageTest(name, body, options) {
  test(name, async () => {
    const { page, problems } = await site.visit(options);
    try {
      await body(page);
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

/** The bytes of the file that an item of the Export menu gives. */
export async function exported(page, name) {
  await press(page, "Export");
  const [file] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name }).click()]);
  return readFile(await file.path());
}

export const download = async (page, name) => JSON.parse(await exported(page, name));

export const field = (page, name) => page.getByLabel(name, { exact: true }).filter({ visible: true });
export const choose = (page, name, label) => field(page, name).selectOption({ label });

/** What the command line prints for a project, or a file's bytes. The program is the one that cargo test leaves. */
export const native = (project, command, ...options) => JSON.parse(printed(project, command, "--json", ...options));

export function printed(project, command, ...options) {
  const program = path.resolve(ROOT, process.env.CARGO_TARGET_DIR ?? "target", "debug/elbowroom");
  const input = Buffer.isBuffer(project) ? project : JSON.stringify(project);
  return execFileSync(program, [command, "-", ...options], { input, stdio: "pipe", encoding: "utf8" });
}

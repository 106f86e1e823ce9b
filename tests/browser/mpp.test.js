// MS Project's .mpp files in the page.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import path from "node:path";
import { ROOT, openFile, ready } from "./harness.js";
import { exported, pageTest } from "./steps.js";

const SHED = path.join(ROOT, "tests/cases/shed.mpp");

pageTest("an .mpp file opens at its own dates with a reader of its own, and is exported as XML", async (page) => {
  await page.addInitScript(() => {
    window.programs = [];
    window.Worker = new Proxy(Worker, { construct: (Own, values) => (window.programs.push(values[1].name), new Own(...values)) });
  });
  await page.reload();
  const readers = () => page.evaluate(() => window.programs.filter((name) => name.endsWith("_reader")));
  await openFile(page, path.join(ROOT, "tests/cases/tower.xer"));
  await ready(page, 8);
  assert.deepEqual(await readers(), []);

  await openFile(page, SHED);
  assert.match((await ready(page, 5)).text, /30 Mar 2027/);
  assert.deepEqual(await readers(), ["mpp_reader"]);
  assert.match(String(await exported(page, /^MS Project XML/)), /<Name>Pour &amp; cure<\/Name>/);
});

pageTest("a damaged .mpp file is refused with its cause, and the project stays", async (page) => {
  await openFile(page, SHED);
  await ready(page, 5);
  const whole = await readFile(SHED);
  const cut = { name: "cut.mpp", mimeType: "application/octet-stream", buffer: whole.subarray(0, whole.length - 2048) };
  await page.locator("input[type=file]").first().setInputFiles(cut);
  assert.match(await page.getByRole("alert").innerText(), /\.mpp file that is cut off or damaged/);
  await ready(page, 5);
});

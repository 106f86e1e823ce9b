// Optimise, Stop and Continue, and the workers that they use.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import path from "node:path";
import { ROOT, openFile, ready } from "./harness.js";
import { choose, chooseOption, download, field, native, openHotel, pageTest, press } from "./steps.js";

pageTest("the campus is optimised, stopped and continued, and never gets worse", async (page) => {
  await page.getByRole("button", { name: /^Campus/ }).click();
  await ready(page, 2839);
  await chooseOption(page, "Rule", "Best of all rules");
  const first = await ready(page, 2839);
  await chooseOption(page, "Goal", "Earliest finish");
  await press(page, "Options");
  await choose(page, "Effort", "10 minutes");
  await press(page, "Optimise");
  await page.getByTestId("gap").getByText(/Gained .*at most .* over/).waitFor();
  assert.ok(await page.getByRole("button", { name: "Searching" }).isDisabled());
  await press(page, "Stop");
  const stopped = await ready(page, 2839);
  assert.ok(stopped.makespan < first.makespan);
  assert.match(stopped.text, /✓ checked/);
  assert.equal((await download(page, /^Schedule only/)).makespan, stopped.makespan);

  await press(page, "Options");
  await choose(page, "Effort", "2 seconds");
  await press(page, "Continue");
  const continued = await ready(page, 2839);
  assert.ok(continued.makespan <= stopped.makespan);
  assert.match(continued.text, /✓ checked/);
}, { reducedMotion: "reduce" });

pageTest("a seed, a thread count and a budget give the schedule that the command line gives", async (page) => {
  const steady = ["--objective", "lateness,makespan,idle,distance", "--tolerance", "3"];
  for (const [name, tasks, goal, flags] of [["industrial", 41, "Steady crews", steady], ["hotel", 39, "Earliest finish", []]]) {
    const project = JSON.parse(await readFile(path.join(ROOT, `www/examples/${name}.json`), "utf8"));
    await openFile(page, project);
    await ready(page, tasks);
    await chooseOption(page, "Goal", goal);
    await press(page, "Options");
    for (const [option, value] of Object.entries({ Schedules: "3000", Seed: "42", Threads: "3" })) {
      await field(page, option).fill(value);
    }
    await press(page, "Optimise");
    await ready(page, tasks);
    const expected = native(project, "solve", "--schedules", "3000", "--seed", "42", "--threads", "3", ...flags);
    assert.deepEqual(await download(page, /^Schedule only/), expected);
  }
});

pageTest("an entry under Options that is out of range is named, and no search starts without it", async (page) => {
  await openFile(page, path.join(ROOT, "www/examples/hotel.json"));
  await ready(page, 39);
  await press(page, "Options");
  const optimise = page.getByRole("button", { name: "Optimise" });
  for (const threads of ["0", "1.5", "17"]) {
    await field(page, "Threads").fill(threads);
    await page.getByText("Give a whole number from 1 to 16").waitFor();
    assert.ok(await optimise.isDisabled());
    await field(page, "Threads").fill("");
    await page.getByRole("alert").waitFor({ state: "detached" });
    assert.ok(await optimise.isEnabled());
  }
});

pageTest("a schedule that meets its bound is called the shortest possible", async (page) => {
  const task = (id) => ({ id, duration: 3, needs: [{ resource: "crane" }] });
  await openFile(page, { resources: [{ id: "crane", capacity: 1 }], tasks: [task("a"), task("b")] });
  assert.match((await ready(page, 2)).text, /Shortest possible/);
});

pageTest("searches that are ended while their workers load leave the solver answering, and no worker behind", async (page) => {
  await openFile(page, path.join(ROOT, "www/examples/hotel.json"));
  await ready(page, 39);
  await page.evaluate(async () => {
    const buttons = [...document.querySelectorAll("button")];
    for (let turn = 1; turn <= 10; turn++) {
      buttons.find((button) => button.textContent === (turn % 2 ? "Exclusive" : "Shared")).click();
      await new Promise((resolve) => setTimeout(resolve, 25 * turn));
    }
  });
  assert.match((await ready(page, 39)).text, /✓ checked/);
  assert.equal((await download(page, /^Schedule only/)).tasks.length, 39);
  while (page.workers().length > 1) await Promise.any(page.workers().map((worker) => worker.waitForEvent("close")));
}, { reducedMotion: "reduce" });

pageTest("the page itself starts the workers of a search and the reader of models", async (page) => {
  await page.addInitScript(() => {
    window.programs = [];
    window.Worker = new Proxy(Worker, { construct: (Own, values) => (window.programs.push(values[1].name), new Own(...values)) });
  });
  await page.reload();
  await openHotel(page);
  await press(page, "Options");
  for (const [option, value] of Object.entries({ Schedules: "100", Threads: "3" })) await field(page, option).fill(value);
  await press(page, "Optimise");
  await page.locator('button[title="Undo: Optimise"]').waitFor();
  // Undo is offered as the search begins, and a file that is opened then would end it before its workers start.
  await ready(page, 39);
  await openFile(page, path.join(ROOT, "tests/cases/house.ifc"));
  await ready(page, 0);
  assert.deepEqual(await page.evaluate(() => window.programs), [...Array(4).fill("worker"), "model_reader"]);
}, { reducedMotion: "reduce" });

pageTest("a worker of a search or a reader of models that cannot be loaded is reported, and the project stays", async (page, site, problems) => {
  const { makespan } = await openHotel(page);
  site.holdBack(/_bg\.wasm$/)("cut");
  try {
    await press(page, "Options");
    await field(page, "Schedules").fill("100");
    await press(page, "Optimise");
    await page.getByRole("alert").getByText("a worker could not be started").waitFor();
    await openFile(page, path.join(ROOT, "tests/cases/house.ifc"));
    await page.getByRole("alert").filter({ hasText: /The IFC reader.*could not be loaded/s }).waitFor();
  } finally {
    site.holdBack(/^$/);
  }
  assert.ok((await ready(page, 39)).makespan <= makespan);
  assert.equal((await download(page, /^Schedule only/)).tasks.length, 39);
  problems.length = 0;
}, { reducedMotion: "reduce" });

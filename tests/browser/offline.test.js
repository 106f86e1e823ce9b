// The page works with no server, survives an update, and sends nothing to other origins.

import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { cp, mkdtemp, readFile, rename, rm, writeFile } from "node:fs/promises";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import path from "node:path";
import { test } from "node:test";
import { ROOT, openFile, ready, start } from "./harness.js";
import { chooseOption, fromFileMenu, hasCell, needsChromium, openHotel, pageTest, press, retype, saveStatus } from "./steps.js";

const buildOf = (page) => page.locator("html").getAttribute("data-build");

/** Runs `body` on a server of its own, once the page is installed and has an edit. */
function installedTest(name, body) {
  test(name, async () => {
    const site = await start();
    try {
      const { page } = await site.visit({ serviceWorkers: "allow", reducedMotion: "reduce" });
      await openHotel(page);
      await retype(page, "Refit room 101", "First");
      await saveStatus(page, "saved");
      await fromFileMenu(page, "Projects…");
      await page.getByText("ready to work offline").waitFor();
      await page.keyboard.press("Escape");
      await body(page, site);
    } finally {
      await site.stop();
    }
  });
}

async function readModel(page) {
  await openFile(page, path.join(ROOT, "tests/cases/house.ifc"));
  await page.locator("[data-testid=summary][data-state=ready]:not([data-tasks='39'])").waitFor();
}

async function readMpp(page) {
  await openFile(page, path.join(ROOT, "tests/cases/shed.mpp"));
  await page.locator("[data-testid=summary][data-state=ready][data-tasks='5']").waitFor();
}

installedTest("with the server stopped, a reload restores the project, and it solves and imports", async (page, site) => {
  site.unplug();
  await page.reload();
  await hasCell(page, "First");
  await chooseOption(page, "Rule", "Optimised by a search");
  assert.match((await ready(page, 39)).text, /✓ checked/);
  await readModel(page);
  await readMpp(page);
  await openFile(page, path.join(ROOT, "tests/cases/tower.xer"));
  await page.locator(".project-name").getByText(/tower/i).waitFor();
  await fromFileMenu(page, "Home");
  await page.getByRole("button", { name: /^Campus/ }).click();
  await ready(page, 2839);
});

/** Copies the page to `folder`, as if it were another build. */
async function rebuild(folder, [old, next]) {
  await cp(path.join(ROOT, "dist"), folder, { recursive: true, dereference: true });
  await rename(path.join(folder, old), path.join(folder, next));
  const [index, worker] = ["index.html", "service-worker.js"].map((name) => path.join(folder, name));
  const digest = (text) => createHash("sha256").update(text).digest("base64");
  const before = await readFile(index, "utf8");
  const after = before.replaceAll(old, next);
  await writeFile(index, after);
  await writeFile(worker, (await readFile(worker, "utf8")).replaceAll(old, next).replace(digest(before), digest(after)));
}

installedTest("an update arrives whole or not at all, is announced, and leaves the open page as it is", async (page, site) => {
  const [builds, folder] = [[await buildOf(page), "next"], await mkdtemp(path.join(tmpdir(), "elbowroom-"))];
  const update = () => page.evaluate(async () => {
    const worker = (await (await navigator.serviceWorker.ready).update()).installing;
    while (!["activated", "redundant"].includes(worker.state)) await new Promise((resolve) => (worker.onstatechange = resolve));
    return worker.state;
  });
  try {
    await rebuild(folder, builds);
    site.serve(folder);
    const styles = path.join(folder, "next/styles.css");
    await writeFile(styles, "half-way up");
    assert.equal(await update(), "redundant");
    await page.reload();
    await hasCell(page, "First");
    assert.equal(await buildOf(page), builds[0]);

    await cp(path.join(ROOT, "dist", builds[0], "styles.css"), styles);
    await page.evaluate(() => dispatchEvent(new Event("online")));
    await page.getByTestId("update").waitFor();
    site.unplug();
    await retype(page, "First", "Second");
    // The reader is loaded only now, and is the old build's.
    await readModel(page);
    await press(page, "Undo");
    await ready(page, 39);
    await page.getByRole("tab", { name: "Schedule" }).click();
    await hasCell(page, "Second");
    await saveStatus(page, "saved");
    await Promise.all([page.waitForEvent("load"), press(page, "Reload now")]);
    await hasCell(page, "Second");
    assert.equal(await buildOf(page), "next");
  } finally {
    await rm(folder, { recursive: true });
  }
});

pageTest("the policy lets nothing reach another origin", async (page, _, problems) => {
  const asked = [];
  const other = createServer((request, response) => response.end(String(asked.push(request.url))));
  await new Promise((resolve) => other.listen(0, "127.0.0.1", resolve));
  try {
    await page.evaluate(async (address) => {
      await fetch(address, { mode: "no-cors" }).catch(() => {});
      for (const tag of ["img", "script"]) {
        await new Promise((done) => document.body.append(Object.assign(document.createElement(tag), { src: address, onerror: done, onload: done })));
      }
    }, `http://127.0.0.1:${other.address().port}/`);
    assert.deepEqual(asked, []);
    problems.length = 0;
  } finally {
    other.close();
  }
});

pageTest("the page can be installed as an app", async (page) => {
  const session = await page.context().newCDPSession(page);
  const { installabilityErrors } = await session.send("Page.getInstallabilityErrors");
  assert.deepEqual(installabilityErrors.filter(({ errorId }) => errorId !== "in-incognito"), []);
  assert.deepEqual((await session.send("Page.getAppManifest")).errors, []);
}, { skip: needsChromium });

pageTest("a browser that is too old gets a message", async (page) => {
  await page.addInitScript(() => (CSS.supports = (condition) => !condition.includes(":has")));
  await page.reload();
  await page.getByRole("alert").getByText("This browser is too old").waitFor();
});

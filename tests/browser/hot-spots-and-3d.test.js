// What only a browser shows of the 3D view's cameras and video, and of the clashes' way to paper.

import assert from "node:assert/strict";
import { openFile, ready } from "./harness.js";
import { changes, choose, downloaded, enter, field, needsChromium, pageTest, press, saveStatus } from "./steps.js";

/** The painters crowd the tilers in the hall twice. */
async function openHouse(page) {
  const room = (id, z) => ({ id, shape: { box: { min: [0, 0, z], max: [5, 4, z + 3] } } });
  const task = (id, resource, not_before, duration) => ({ id, workspace: "Hall", fill: 0.6, not_before, duration, needs: [{ resource }] });
  await openFile(page, {
    name: "House",
    congestion: "off",
    workspaces: [room("Hall", 0), room("Loft", 3)],
    resources: [{ id: "Tilers", capacity: 1 }, { id: "Painters", capacity: 1 }],
    tasks: [task("Tile", "Tilers", 0, 10), task("Prime", "Painters", 1, 2), task("Paint", "Painters", 5, 3)],
  });
  return ready(page, 3);
}

async function showAllTools(page) {
  const more = page.getByRole("button", { name: "More 3D tools" });
  if (await more.isVisible()) await more.click();
}

pageTest("a saved camera outlives a reload, and the playback is saved as a video", async (page) => {
  await openHouse(page);
  await showAllTools(page);
  await changes(page, "site-view", () => press(page, "Plan"));
  await press(page, "Save camera");
  await enter(page, "Name of the camera", "From <above>");
  await changes(page, "site-view", () => press(page, "Plan"));
  await saveStatus(page, "saved");
  await page.reload();
  await ready(page, 3);
  await showAllTools(page);
  await choose(page, "Camera", "From <above>");
  await page.getByRole("button", { name: "Plan", exact: true, pressed: true }).waitFor();

  await choose(page, "Speed", "×4");
  const video = await downloaded(page, () => press(page, "Record video"));
  // The page itself may load no media, so a blank tab stands in for the user's player.
  const blank = await page.context().newPage();
  const width = await blank.evaluate(async (base64) => {
    const player = document.createElement("video");
    player.src = URL.createObjectURL(new Blob([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))]));
    await new Promise((resolve, reject) => Object.assign(player, { onloadeddata: resolve, onerror: reject }));
    return player.videoWidth;
  }, video.toString("base64"));
  assert.ok(width > 1000, `${width} pixels wide`);
  await blank.close();

  await page.addInitScript(() => delete window.MediaRecorder);
  await page.reload();
  await ready(page, 3);
  await showAllTools(page);
  await field(page, "Camera").waitFor();
  assert.equal(await page.getByRole("button", { name: "Record video" }).count(), 0);
}, { skip: needsChromium });

pageTest("the pane counts the clashes as the header does, and they are printed and exported", async (page) => {
  assert.match((await openHouse(page)).text, /\b2 clashes/);
  await press(page, "Clashes (2)");
  const pane = page.getByRole("region", { name: "Clashes" });
  await pane.getByRole("heading", { name: "2 clashes in 1 hot spot" }).waitFor();
  const csv = String(await downloaded(page, () => pane.getByRole("button", { name: "CSV" }).click()));
  assert.equal(csv.split("\r\n")[1], '1,"Hall","Tilers","Painters",1,8,5,2,120,"Tile; Prime; Paint"');
  await pane.getByRole("button", { name: "Print…" }).click();
  await page.getByRole("dialog", { name: "Print" }).getByText("Tilers and Painters").waitFor();
});

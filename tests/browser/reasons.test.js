// The reasons for a start, clashes, what would help, and scenarios.

import assert from "node:assert/strict";
import { openFile, ready } from "./harness.js";
import { changes, chooseOption, details, download, field, openHotel, pageTest, press, printed } from "./steps.js";

const scenario = (page, name) => page.getByRole("row").filter({ has: field(page, `${name} as A`) });

pageTest("a reason is followed back to the project's start, and the command line gives the same words", async (page) => {
  await openHotel(page);
  await page.getByRole("gridcell", { name: "Refit room 104" }).click();
  const reason = details(page).locator(".reason");
  const sentences = [await reason.innerText()];
  const earlier = reason.getByRole("link", { name: /^Refit room/ });
  while (await earlier.count()) {
    const name = await earlier.innerText();
    await earlier.click();
    await page.getByRole("row", { selected: true, name }).waitFor();
    sentences.push(await reason.innerText());
  }
  assert.ok(sentences.length > 1);
  const lines = printed(await download(page, /^Project with its/), "explain", "Refit room 104").split("\n");
  assert.deepEqual(lines.filter((line) => line.startsWith("  ")).map((line) => line.trim()), sentences);

  await page.getByRole("gridcell", { name: "Refit room 104" }).click();
  await details(page).getByText(/^Back to the start/).click();
  await details(page).getByRole("list", { name: "Back to the start" }).getByRole("listitem").nth(sentences.length - 2).waitFor();
  await reason.getByRole("link", { name: "Fitters" }).click();
  await press(page, "Change it");
  await page.getByRole("grid", { name: "Crews" }).getByRole("gridcell", { name: "Fitters" }).waitFor();
});

pageTest("unlevelled dates list their clashes, and picking one moves the time cursor and the camera", async (page) => {
  const room = (id, x) => ({ id, shape: { box: { min: [x, 0, 0], max: [x + 4, 4, 3] } } });
  const task = (id, workspace, pinned) => ({ id, duration: "2d", workspace, fill: 0.6, not_before: pinned, needs: [{ resource: "Crane" }] });
  await openFile(page, {
    start: "2027-03-01T08:00",
    workspaces: [room("Hall", 0), room("Shed", 60)],
    resources: [{ id: "Crane", capacity: 1 }],
    tasks: [task("Lay", "Hall", "2027-03-01"), task("Lift", "Shed", "2027-03-08"), task("Tile", "Shed", "2027-03-09")],
  });
  await ready(page, 3);
  await chooseOption(page, "Rule", "None: unlevelled");
  await press(page, "Clashes (1)");
  const list = page.getByRole("region", { name: "Clashes" });
  assert.match(await list.innerText(), /Shed\s+9 Mar 27\s+Crane alone\s+1 clash over 1 day, up to 120% full.*Crane.*2 needed, 1 available/s);
  await changes(page, "site-view", () => list.getByRole("button", { name: /120% full/ }).click());
  assert.equal(await page.getByTestId("cursor").innerText(), "Tue 9 Mar 2027 08:00");
  assert.match(await list.innerText(), /Tue 9 Mar 2027 08:00, for 1 day\s+Lift and Tile/);
  await changes(page, "site-view", () => press(page, "Fit"));

  await page.getByRole("gridcell", { name: "9 Mar 27" }).last().click();
  await page.keyboard.type("10 Mar 2027\n");
  await page.getByRole("button", { name: "Clashes", exact: true }).waitFor();
});

pageTest("the hotel opens with the paper's comparison, and both crews' routes", async (page) => {
  await page.getByRole("button", { name: /^Hotel refit/ }).click();
  await ready(page, 39);
  await page.getByRole("tab", { name: "Compare" }).click();
  await scenario(page, "Spatial").getByText(/\d+(\.\d)? days sooner/).waitFor();
  assert.ok(await field(page, "Classic as A").isChecked());
  const picture = (id) => page.getByTestId(id).evaluate((canvas) => canvas.toDataURL());
  assert.notEqual(await picture("routes-a"), await picture("routes-b"));
  await changes(page, "routes-a", () => page.getByRole("group", { name: "Whose routes" }).getByRole("button", { name: "Electricians" }).click());
}, { reducedMotion: "reduce" });

pageTest("a site with too many moves to draw compares one crew's routes at a time", async (page) => {
  await page.getByRole("button", { name: /^Campus/ }).click();
  await page.getByRole("tab", { name: "Compare" }).click();
  const crews = page.getByRole("group", { name: "Whose routes" });
  await crews.getByRole("button", { name: "Framers", pressed: true }).waitFor();
  await crews.getByRole("button", { name: "Painters" }).click();
  await page.getByText(/km of moves by Painters/).nth(1).waitFor();
}, { reducedMotion: "reduce" });

pageTest("what would help is tried as a scenario, two scenarios are compared, and both are saved", async (page) => {
  const task = (id) => ({ id, duration: "6d", needs: [{ resource: "Painters" }] });
  await openFile(page, { start: "2027-03-01T08:00", resources: [{ id: "Painters", capacity: 1 }], tasks: [task("East"), task("West")] });
  await ready(page, 2);
  await press(page, "What would help");
  await page.getByText("One more in Painters: 6 days sooner").waitFor();
  await press(page, "Try: One more in Painters");
  await scenario(page, "One more in Painters").getByText("6 days sooner").waitFor();

  await field(page, "Name of the scenario").fill("Tender <i>");
  await page.keyboard.press("Enter");
  await field(page, "Tender <i> as A").check();
  await changes(page, "comparison", () => field(page, "One more in Painters as B").check());
  await page.getByTestId("moved").getByText("0 later, 1 sooner").waitFor();
  await press(page, "Only what moved");
  await page.getByRole("group", { name: "What moved" }).getByText("East").waitFor({ state: "detached" });
  assert.match(await page.getByRole("group", { name: "What moved" }).getByRole("listitem").innerText(), /West\s+6 days sooner/);

  await press(page, "Use One more in Painters");
  await page.locator('[data-makespan="2880"]').waitFor();
  const saved = await download(page, /^Project with its/);
  assert.deepEqual([saved, ...saved.scenarios.map((kept) => kept.project)].map((project) => project.resources[0].capacity), [2, 2, 1]);
  await press(page, "Undo");
  await page.locator('[data-makespan="5760"]').waitFor();
});

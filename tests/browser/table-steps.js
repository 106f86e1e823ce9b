// The steps that a user takes in the menus of the Schedule view.

import { choose, press } from "./steps.js";

/** Opens a menu, does `action` in it, and closes it again. */
export async function inMenu(page, menu, action) {
  const button = page.locator(".schedule-tools").getByRole("button", { name: menu, exact: true });
  await button.click();
  await action();
  await button.click();
}

export const arrange = (page, name, label) => inMenu(page, "View", () => choose(page, name, label));
export const showAllRows = (page) => inMenu(page, "View", () => press(page, "All rows"));

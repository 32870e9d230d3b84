import { AxeBuilder } from "@axe-core/playwright";
import type { Page } from "@playwright/test";
import { button, expect, test } from "./support/fixtures";

/** Checks a screen of the demo, and leaves its pictures in test-results/screens. */
async function inspect(page: Page, name: string) {
  const path = `${test.info().project.outputDir}/screens/${name}`;
  const desktop = page.viewportSize()!;
  await page.mouse.move(0, 0);
  await page.screenshot({ path: `${path}.png`, fullPage: true });
  expect((await new AxeBuilder({ page }).analyze()).violations, `accessibility of ${name}`).toEqual([]);

  await page.setViewportSize({ width: 390, height: 800 });
  await page.screenshot({ path: `${path}-phone.png` });
  expect(await page.evaluate(() => document.documentElement.scrollWidth), `width of ${name}`).toBe(390);
  await page.setViewportSize(desktop);
}

test("a newcomer's screens are accessible and fit a phone", async ({ page, signIn }) => {
  await page.goto("/");
  await expect(button(page, "Sign in")).toBeVisible();
  await inspect(page, "sign-in");
  await signIn("uma");
  await expect(page.getByRole("region", { name: "Invitations" })).toBeVisible();
  await inspect(page, "invitations");

  await button(page, "Accept").click();
  await page.getByRole("link", { name: "Lakeside Camp" }).click();
  await expect(page.getByRole("heading", { name: "What you may do here" })).toBeVisible();
  await inspect(page, "permissions");
});

test("a project admin's screens are accessible and fit a phone", async ({ page, signIn }) => {
  await signIn("ada", "/history");
  await expect(page.getByRole("table")).toBeVisible();
  await inspect(page, "history");

  await page.getByRole("link", { name: "Projects" }).click();
  await expect(page.getByRole("link", { name: "Lakeside Camp" })).toBeVisible();
  await inspect(page, "projects");
  await button(page, "Choose a profile").click();
  await inspect(page, "profile-choice");
  await button(page, "Cancel").click();

  await page.getByRole("link", { name: "Lakeside Camp" }).click();
  await expect(page.getByRole("table")).toBeVisible();
  await inspect(page, "members");
  await button(page, "Invite someone").click();
  await inspect(page, "invite");
});

test("an organization admin's screens are accessible and fit a phone", async ({ page, signIn }) => {
  await signIn("olivia", "/access-profiles");
  await expect(page.getByRole("link", { name: "Field staff" })).toBeVisible();
  await inspect(page, "access-profiles");

  await page.getByRole("link", { name: "Field staff" }).click();
  await page.getByLabel("Role").selectOption("Admin");
  await page.getByRole("checkbox").first().uncheck();
  await inspect(page, "editor");
  await button(page, "Preview the change").click();
  await expect(page.getByRole("dialog")).toBeVisible();
  await inspect(page, "preview");
});

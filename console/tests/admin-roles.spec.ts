import { fill, finish, open, pick } from "./support/admin";
import { button, choose, expect, inspect, item, test } from "./support/fixtures";

test("an application role changes what a check answers, and the answer says why", async ({
  page,
  signIn,
}) => {
  await signIn("olivia", "/admin/roles");
  await button(page, "New role").click();
  await fill(page, { Name: "Skipper", Key: "skipper", Permissions: "boat:steer\nboat:moor" });
  await page.getByLabel("Coordinators").check();
  await inspect(page, "admin-role");
  await finish(page, "Create");
  await expect(item(page, "Skipper")).toContainText("Every project coordinator has it.");
  await inspect(page, "admin-roles");

  const answer = page.getByRole("main");
  async function ask(person: string, permission: string) {
    await open(page, "Check access");
    await pick(page, "Person", person);
    await pick(page, "Project", "Lakeside Camp");
    await page.getByLabel("Wants to").selectOption(permission);
  }
  await ask("Carlos Méndez", "boat:steer");
  await expect(answer).toContainText(
    "Carlos Méndez may use boat:steer in Lakeside Camp, because they hold the application role Skipper there.",
  );
  await page.getByLabel("Wants to").selectOption("delete groups");
  await expect(answer).toContainText(
    "may not delete groups in Lakeside Camp, because their role there, Coordinator, does not",
  );
  for (const [person, reason] of [
    ["Mei Tanaka", /their access only begins on \d/],
    ["Jonas Berg", /their access ended on \d/],
    ["Noah Whitfield", /their profile there is blocked/],
  ] as const) {
    await button(page, "Clear Person").click();
    await pick(page, "Person", person);
    await expect(answer).toContainText(reason);
  }

  await open(page, "Application roles");
  await choose(page, "Skipper", "Edit");
  await page.getByLabel("Coordinators").uncheck();
  await finish(page, "Save");
  await ask("Carlos Méndez", "boat:steer");
  await expect(answer).toContainText(
    "none of their application roles has this permission. It comes with Skipper.",
  );
  await inspect(page, "admin-check");

  await open(page, "Application roles");
  await choose(page, "Skipper", "Delete");
  await finish(page, "Delete");
  await expect(item(page, "Skipper")).toBeHidden();
});

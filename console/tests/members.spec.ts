import { button, expect, inDays, inSeconds, outwaitCatchUp, row, test } from "./support/fixtures";
import { emailOf } from "./support/server";

let projectId: string;
let path: string;

test.beforeEach(async ({ api }) => {
  projectId = await api.createProject("Harbour Day");
  path = `/projects/${projectId}`;
});

test("members are paged, and a search starts again from the first page", async ({ page, api, signIn }) => {
  for (let n = 1; n <= 11; n++) await api.invite(projectId, `guest${n}@example.org`);
  await signIn("ada", path);
  const members = page.getByRole("rowheader");
  await expect(page.getByText("12 profiles")).toBeVisible();
  await expect(members).toHaveCount(10);

  await button(page, "Next").click();
  await expect(members).toHaveText([/guest1@/, /ada@/]);
  await expect(button(page, "Next")).toBeDisabled();
  await button(page, "Previous").click();
  await expect(members.first()).toContainText("guest11@");

  await button(page, "Next").click();
  await page.getByLabel("Search").fill("GUEST1");
  await expect(members).toHaveText([/guest11@/, /guest10@/, /guest1@/]);
  await page.getByLabel("Search").fill("%");
  await expect(page.getByText("Nobody matches")).toBeVisible();
});

test("filters narrow the members, alone and together", async ({ page, api, signIn }) => {
  await api.join(projectId, "carlos", { role: "PROJECT_COORDINATOR", accessEnd: inDays(5) });
  await api.join(projectId, "priya", { accessStart: inDays(10) });
  await api.invite(projectId, emailOf("uma"));
  await signIn("ada", path);
  const members = page.getByRole("rowheader");

  await page.getByLabel("Role").selectOption("Participant");
  await expect(members).toHaveText([/uma@/, /priya@/]);
  await page.getByLabel("Status").selectOption("Upcoming");
  await expect(members).toHaveText([/priya@/]);

  await page.getByLabel("Role").selectOption("Any");
  await page.getByLabel("Status").selectOption("Any");
  await page.getByLabel("Invitation").selectOption("Accepted");
  await expect(members).toHaveText([/priya@/, /carlos@/, /ada@/]);
  await page.getByLabel("Access on").fill(inDays(20).slice(0, 10));
  await expect(members).toHaveText([/priya@/, /ada@/]);
});

test("the form invites, and says why when it cannot", async ({ page, api, signIn }) => {
  await signIn("ada", path);
  const form = page.getByRole("dialog");
  await button(page, "Invite someone").click();
  await form.getByLabel("Email").fill("uma");
  await expect(form.locator(`option[value="${emailOf("uma")}"]`)).toBeAttached();
  await form.getByLabel("Email").fill(emailOf("uma"));
  await form.getByLabel("Role").selectOption("Coordinator");
  await form.getByLabel("Access start").fill("2099-01-10T09:00");
  await form.getByLabel("Access end").fill("2099-01-05T18:00");
  await button(page, "Invite").click();
  await expect(form.getByRole("alert")).toHaveText("Access end must come after the start.");
  await expect(form.getByLabel("Access end")).toHaveAttribute("aria-invalid", "true");

  await form.getByLabel("Access end").fill("2099-01-15T18:00");
  await button(page, "Invite").click();
  await expect(form).toBeHidden();
  await expect(row(page, "uma@")).toContainText(/Coordinator.*Upcoming\s+Invited/);
  const [invited] = (await api.members(projectId)).nodes;
  expect(new Date(invited!.accessStart!)).toEqual(new Date("2099-01-10T08:00Z"));

  await button(page, "Invite someone").click();
  await form.getByLabel("Email").fill(emailOf("uma"));
  await form.getByLabel("Role").selectOption("Coordinator");
  await button(page, "Invite").click();
  await expect(form.getByRole("alert")).toContainText("already has a profile here");
});

test("a member can be blocked and unblocked, but not the last admin", async ({ page, api, signIn }) => {
  await api.join(projectId, "priya");
  await signIn("ada", path);
  await row(page, "ada@")
    .getByRole("button", { name: /^Block/ })
    .click();
  await expect(page.getByRole("alert")).toContainText("A project needs a permanent admin");

  await row(page, "priya@")
    .getByRole("button", { name: /^Block/ })
    .click();
  await expect(row(page, "priya@")).toContainText("Blocked");
  await expect(page.getByRole("alert")).toBeHidden();
  await row(page, "priya@")
    .getByRole("button", { name: /^Unblock/ })
    .click();
  await expect(row(page, "priya@")).toContainText("Permanent");
});

test("the timeline draws each window to scale around the present", async ({ page, api, signIn }) => {
  await api.join(projectId, "carlos", { accessStart: inDays(-5), accessEnd: inDays(5) });
  await api.join(projectId, "priya", { accessStart: inDays(5), accessEnd: inDays(25) });
  await signIn("ada", path);
  const box = async (member: string, part: string) => (await row(page, member).locator(part).boundingBox())!;
  const [running, upcoming] = [await box("carlos@", ".bar"), await box("priya@", ".bar")];

  expect((await box("carlos@", ".now")).x).toBeCloseTo(running.x + running.width / 2, 0);
  expect(upcoming.x).toBeCloseTo(running.x + running.width, 0);
  expect(upcoming.width).toBeCloseTo(running.width * 2, 0);
  expect((await box("ada@", ".bar")).width).toBeCloseTo((await box("ada@", ".track")).width, 0);
});

test("the table follows changes made elsewhere, and the clock", async ({ page, api, signIn }) => {
  await signIn("ada", path);
  await expect(row(page, "ada@")).toBeVisible();

  await outwaitCatchUp(page);
  const id = await api.invite(projectId, emailOf("uma"));
  await expect(row(page, "uma@")).toContainText("Invited");
  await api.accept("uma", id);
  await expect(row(page, "uma@")).not.toContainText("Invited");

  await api.join(projectId, "priya", { accessEnd: inSeconds(5) });
  await expect(row(page, "priya@")).toContainText("In progress");
  await expect(row(page, "priya@")).toContainText("Expired", { timeout: 15_000 });
});

test("an outage is shown in words, and the table catches up after it", async ({
  page,
  api,
  server,
  signIn,
}) => {
  await signIn("ada", path);
  await expect(row(page, "ada@")).toBeVisible();
  await server.stop();
  await expect(page.getByRole("alert")).toContainText("The server cannot be reached");
  await expect(row(page, "ada@")).toBeVisible();

  await server.resume();
  await api.invite(projectId, emailOf("uma"));
  await expect(row(page, "uma@")).toBeVisible();
  await expect(page.getByRole("alert")).toBeHidden();
});

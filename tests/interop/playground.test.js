import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { launch, newPage, screenshot } from "./support/browser.js";
import { ROOT } from "./support/files.js";
import { PLAIN_BINARY, serve } from "./support/tenure.js";
import { CDN, fetchAssets, graphiql, openDemo, plainForm, walk } from "./support/playground.js";

const assets = fetchAssets();
const local = ["--playground-assets", assets];
const browser = await launch();
after(() => browser.close());

const examples = readFileSync(join(ROOT, "src/http/playground/examples.graphql"), "utf8");
const operations = examples.match(/^(query|mutation|subscription) /gm).length;

/** Only the example that is meant to be refused is, and the answers show what the comments promise. */
async function assertExamplesWorked(page, answers) {
  assert.equal(answers.size, operations);
  const refusals = [...answers].flatMap(([title, { errors = [] }]) =>
    errors.map((error) => [title, error.extensions.code]),
  );
  assert.deepEqual(refusals, [["Be refused", "FORBIDDEN"]]);
  assert.equal(await page.locator("#examples .done").count(), operations);
  // An empty list shows nothing. Only the leaves of the unit tree have one.
  for (const [title, answer] of answers)
    assert.doesNotMatch(JSON.stringify(answer), /(?<!"children":\{)"nodes":\[\]/, title);

  const field = (title) => Object.values(answers.get(title).data)[0];
  const emails = ({ nodes }) => nodes.map((node) => (node.user ?? node).email.split("@")[0]);
  assert.equal(field("Accept as Uma").profile.isActive, true);
  assert.deepEqual(emails(field("Search the profiles").profiles), ["uma"]);
  assert.equal(field("Check an application's permission").allowed, true);
  assert.equal(field("Preview with a dry run").accessProfile, null);
  assert.equal(field("Create an access profile").changes.added, 2);
  assert.deepEqual(emails(field("See who was left out").outOfSyncUsers), ["priya"]);
  assert.equal(field("Make it the default").profile.project.access.role, "PROJECT_PARTICIPANT");
  assert.equal(field("Clear the default").profile.project.access.role, "PROJECT_ADMIN");
  assert.deepEqual(field("Use the pinned token").activeProfiles.nodes, [
    { name: "Everyday", role: "PROJECT_PARTICIPANT" },
  ]);
  assert.deepEqual(emails(field("Filter by unit").profiles), ["uma"]);
  assert.deepEqual(field("Accept as the deputy").profile, {
    isActive: true,
    deputyFor: { user: { email: "uma@example.org" } },
  });
  assert.equal(field("See who is present").participants.nodes[0].presence, "IN");
  assert.equal(field("Accept the request").request.period.placesLeft, 11);
  assert.deepEqual(emails(field("Who has access when?").tomorrow).sort(), [
    "ada",
    "ada",
    "carlos",
    "carlos",
    "priya",
    "uma",
  ]);
  assert.deepEqual(emails(field("Who has access when?").inAMonth).sort(), ["ada", "ada", "carlos", "priya"]);
  assert.deepEqual(field("Check access again"), { allowed: false, reason: "BLOCKED" });
  for (const name of ["uma", "carlos"]) {
    await page.locator("#live-events", { hasText: `"isActive":false,"user":{"email":"${name}@` }).waitFor();
  }
}

const firstAnswer = async (editor) => (await editor.run()).data.viewer.user.email;

test("every example works in GraphiQL, from the program itself and with no other host", async (t) => {
  const { page, blocked, errors } = await newPage(t, browser);
  const server = await openDemo(t, page);
  await graphiql(page).ready();
  await assertExamplesWorked(page, await walk(page, graphiql(page), server));
  await screenshot(page, "graphiql");
  assert.deepEqual({ blocked, errors }, { blocked: [], errors: [] });

  const stored = await page.evaluate(() => JSON.stringify([{ ...localStorage }, { ...sessionStorage }]));
  assert.doesNotMatch(stored, new RegExp(`${server.secretOf("ada")}|projectId`));
});

test("a build without Node takes GraphiQL from --playground-assets", async (t) => {
  const { page, blocked } = await newPage(t, browser);
  await openDemo(t, page, local, PLAIN_BINARY);
  await graphiql(page).ready();
  assert.deepEqual(blocked, []);
});

test("a server that is no demo shows no tour, and links to the console", async (t) => {
  const [{ page }, server] = [await newPage(t, browser), await serve([])];
  t.after(() => server.stop());
  await page.goto(server.url);
  await graphiql(page).ready();
  assert.doesNotMatch(await page.locator("body").innerText(), /ada@|Next example|Who am I/);
  await page.getByRole("link", { name: "Console" }).click();
  await page.getByLabel("Password", { exact: true }).waitFor();
});

test("every example works in the plain form, when the CDN is out of reach", async (t) => {
  const { page, blocked } = await newPage(t, browser);
  const server = await openDemo(t, page, [], PLAIN_BINARY);
  await page.getByText("GraphiQL did not load").waitFor();
  await assertExamplesWorked(page, await walk(page, plainForm(page), server));
  await screenshot(page, "plain-form");
  assert.ok(blocked.length > 0 && blocked.every((url) => url.startsWith(CDN)), blocked.join());
});

/** Stands in for the CDN, with the local copies. */
function fakeCdn(page, { edit = (body) => body, ready } = {}) {
  return page.route(`${CDN}**`, async (route) => {
    const name = route.request().url().slice(CDN.length);
    const contentType = name.endsWith(".css") ? "text/css" : "text/javascript";
    await ready;
    const body = edit(readFileSync(join(assets, name)));
    await route.fulfill({ body, contentType, headers: { "access-control-allow-origin": "*" } });
  });
}

test("the form works while the CDN hangs, and GraphiQL then takes over with the schema's docs", async (t) => {
  const { page, errors } = await newPage(t, browser, { colorScheme: "dark" });
  const { promise: ready, resolve: answer } = Promise.withResolvers();
  await fakeCdn(page, { ready });
  await openDemo(t, page, [], PLAIN_BINARY);
  await page.getByLabel("Operation").fill("{ viewer { user { email } } } # Typed meanwhile");
  assert.equal(await firstAnswer(plainForm(page)), "ada@example.org");

  answer();
  await page.locator(".graphiql-query-editor", { hasText: "Typed meanwhile" }).waitFor();
  await page.getByRole("button", { name: "Show Documentation Explorer" }).click();
  await page.getByRole("link", { name: "AccessProfile", exact: true }).click();
  await page.getByRole("link", { name: "outOfSyncUsers" }).waitFor();
  await screenshot(page, "documentation");
  assert.deepEqual(errors, []);
});

test("files that the CDN has altered do not run", async (t) => {
  const { page, errors } = await newPage(t, browser);
  await fakeCdn(page, { edit: (body) => `${body}\n/* Altered */` });
  await openDemo(t, page, [], PLAIN_BINARY);
  await page.getByText("GraphiQL did not load").waitFor();
  assert.equal(await firstAnswer(plainForm(page)), "ada@example.org");
  assert.equal(await page.evaluate(() => typeof globalThis.React), "undefined");
  assert.match(errors.join(), /integrity/);
});

test("a missing id, a wrong secret and broken variables each say what is wrong", async (t) => {
  const { page } = await newPage(t, browser, { viewport: { width: 420, height: 900 } });
  await openDemo(t, page, [], PLAIN_BINARY);
  await page.getByRole("button", { name: "Invite Uma for a week" }).click();
  assert.match(await page.locator("#hint").textContent(), /Run “Create a project” first/);

  await page.getByRole("button", { name: "Who am I?" }).click();
  await page.getByLabel("Secret of ada@example.org").fill("wrong");
  assert.equal((await plainForm(page).run()).errors[0].extensions.code, "UNAUTHENTICATED");
  await screenshot(page, "narrow");

  await page.getByLabel("Variables").fill("{ oops");
  await page.getByLabel("Variables").press("Control+Enter");
  assert.match(await page.locator("#response").textContent(), /SyntaxError.*JSON/);
});

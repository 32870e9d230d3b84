// Chromium is the judge, since only a browser enforces CORS.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { launch } from "./support/browser.js";
import { listen } from "./support/listen.js";
import { serve } from "./support/tenure.js";

const site = () =>
  listen((_, response) => response.setHeader("content-type", "text/html").end("<title>App</title>"));
const [first, second, unnamed] = [await site(), await site(), await site()];
const open = await serve(["--demo", "--cors-origin", first, "--cors-origin", second]);
const closed = await serve([]);
const browser = await launch();
after(() => Promise.all([browser.close(), open.stop(), closed.stop()]));

/** What a script on `origin` gets. No page route here: with one, Playwright answers preflights itself. */
async function fetchFrom(origin, url, init) {
  const page = await browser.newPage();
  await page.goto(origin);
  const ask = ([url, init]) =>
    fetch(url, init).then(
      async (response) => ({ status: response.status, ...(await response.json()) }),
      (error) => error.message,
    );
  return page.evaluate(ask, [url, init]).finally(() => page.close());
}

const post = (headers) => ({
  method: "POST",
  headers: { "content-type": "application/json", ...headers },
  body: JSON.stringify({ query: "{ viewer { user { email } } }" }),
});
const ada = { authorization: `Bearer ${open.secretOf("ada")}` };

test("each origin named by --cors-origin may send a secret and a profile", async () => {
  const { viewer } = await open.data(open.secretOf("ada"), "{ viewer { activeProfiles { nodes { id } } } }");
  const request = post({ ...ada, "tenure-profile": viewer.activeProfiles.nodes[0].id });
  for (const origin of [first, second]) {
    const { data } = await fetchFrom(origin, open.endpoint, request);
    assert.deepEqual(data, { viewer: { user: { email: "ada@example.org" } } });
  }
});

test("such an origin can read why a secret was refused", async () => {
  const { status, errors } = await fetchFrom(first, open.endpoint, post({ authorization: "Bearer wrong" }));
  assert.deepEqual([status, errors?.[0].extensions.code], [401, "UNAUTHENTICATED"]);
});

test("another origin reads nothing, with or without a preflight", async () => {
  assert.equal(await fetchFrom(unnamed, open.endpoint, post(ada)), "Failed to fetch");
  assert.equal(await fetchFrom(unnamed, `${open.endpoint}?query={__typename}`), "Failed to fetch");
});

test("without the flag no origin does", async () => {
  assert.equal((await fetchFrom(first, `${open.endpoint}?query={__typename}`)).status, 200);
  assert.equal(await fetchFrom(first, `${closed.endpoint}?query={__typename}`), "Failed to fetch");
});

test("caches are told that the answer depends on the origin", async () => {
  const { headers } = await fetch(`${open.endpoint}?query={__typename}`, { headers: { origin: first } });
  assert.equal(headers.get("access-control-allow-origin"), first);
  assert.match(headers.get("vary"), /\borigin\b/i);
});

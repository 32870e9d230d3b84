import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { after, test } from "node:test";
import { ApolloClient, gql, HttpLink, InMemoryCache } from "@apollo/client";
import { PersistedQueryLink } from "@apollo/client/link/persisted-queries";
import { serve } from "./support/tenure.js";

const server = await serve(["--demo"]);
after(() => server.stop());

const sha256 = (text) => createHash("sha256").update(text).digest("hex");

/** A client, and what it has sent so far. */
function apollo(name, options) {
  const sent = [];
  const http = new HttpLink({
    uri: server.endpoint,
    headers: { authorization: `Bearer ${server.secretOf(name)}` },
    fetch(url, init) {
      sent.push(`${init.method} ${init.body && JSON.parse(init.body).query ? "text" : "hash"}`);
      return fetch(url, init);
    },
  });
  const link = new PersistedQueryLink({ sha256, ...options }).concat(http);
  return { client: new ApolloClient({ link, cache: new InMemoryCache() }), sent };
}

const persisted = (text) => ({ persistedQuery: { version: 1, sha256Hash: sha256(text) } });

async function post(body) {
  const headers = { "content-type": "application/json" };
  return (await fetch(server.endpoint, { method: "POST", headers, body: JSON.stringify(body) })).json();
}

for (const method of ["POST", "GET"]) {
  test(`Apollo Client sends a query's text once, and then anyone ${method}s its hash alone`, async () => {
    const query = gql(`query By${method} { viewer { user { email } } }`);
    const [ada, uma] = ["ada", "uma"].map((name) =>
      apollo(name, { useGETForHashedQueries: method === "GET" }),
    );

    assert.equal((await ada.client.query({ query })).data.viewer.user.email, "ada@example.org");
    assert.deepEqual(ada.sent, [`${method} hash`, "POST text"]);
    assert.equal((await uma.client.query({ query })).data.viewer.user.email, "uma@example.org");
    assert.deepEqual(uma.sent, [`${method} hash`]);
  });
}

test("a persisted mutation takes new variables, and never runs by GET", async () => {
  const text =
    "mutation Create($name: String!) { createProject(input: { name: $name }) { project { name } } }";
  const { client, sent } = apollo("ada", { generateHash: () => sha256(text) });
  const variables = JSON.stringify({ name: "By GET" });
  await post({ query: text, variables: JSON.parse(variables), extensions: persisted(text) });

  const { data } = await client.mutate({ mutation: gql(text), variables: { name: "By hash" } });
  assert.equal(data.createProject.project.name, "By hash");
  assert.deepEqual(sent, ["POST hash"]);

  const search = new URLSearchParams({ variables, extensions: JSON.stringify(persisted(text)) });
  const headers = { authorization: `Bearer ${server.secretOf("ada")}` };
  assert.equal((await fetch(`${server.endpoint}?${search}`, { headers })).status, 405);
});

test("a text is not stored under another text's hash", async () => {
  const extensions = persisted("{ claimed: __typename }");
  const refused = await post({ query: "{ sent: __typename }", extensions });
  assert.equal(refused.errors[0].extensions.code, "BAD_USER_INPUT");
  assert.equal((await post({ extensions })).errors[0].extensions.code, "PERSISTED_QUERY_NOT_FOUND");
});

test("the cache is bounded: of 3 MB of queries, it forgets most", async () => {
  const texts = Array.from({ length: 300 }, (_, n) => `{ n${n}: __typename } # ${"x".repeat(10_000)}`);
  for (const query of texts) assert.ok((await post({ query, extensions: persisted(query) })).data);
  let kept = 0;
  for (const text of texts) if ((await post({ extensions: persisted(text) })).data) kept++;
  assert.ok(kept > 0 && kept < texts.length / 2, `It kept ${kept}.`);
});

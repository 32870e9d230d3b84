// Hive Gateway composes Tenure with a subgraph of invoices.
import assert from "node:assert/strict";
import { json } from "node:stream/consumers";
import { after, test } from "node:test";
import { buildSubgraphSchema } from "@apollo/subgraph";
import { createGatewayRuntime } from "@graphql-hive/gateway-runtime";
import * as http from "@graphql-mesh/transport-http";
import { composeServices } from "@theguild/federation-composition";
import { graphql, parse } from "graphql";
import { listen } from "./support/listen.js";
import { command, serve } from "./support/tenure.js";

const tenure = await serve(["--demo", "--federation"]);
after(() => tenure.stop());

const idOf = async (list, filter) =>
  (await tenure.data(tenure.secretOf("olivia"), `{ ${list}(filter: ${filter}) { nodes { id } } }`))[list]
    .nodes[0].id;
const camp = await idOf("projects", '{search: "Lakeside Camp"}');
const userIds = await Promise.all(["ada", "priya"].map((name) => idOf("users", `{email: "${name}@example.org"}`)));
const invoices = userIds.map((id, index) => ({ number: index + 1, project: { id: camp }, author: { id } }));

const typeDefs = parse(`
  extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key"])
  type Query { invoices: [Invoice!]! }
  type Invoice { number: Int!, author: User }
  type Project @key(fields: "id") { id: ID!, invoices: [Invoice!] }
  type User @key(fields: "id", resolvable: false) { id: ID! }
`);

/** Asks with the caller's own secret, which the gateway forwards. */
async function mayRead(secret, project) {
  const query = 'query ($project: String!) { checkPermission(permission: "invoice:read", project: $project) { allowed } }';
  return (await tenure.data(secret, query, { project })).checkPermission.allowed;
}

const schema = buildSubgraphSchema({
  typeDefs,
  resolvers: {
    // Unguarded, to show that Tenure hides its own part.
    Query: { invoices: () => invoices },
    Project: {
      invoices: async ({ id }, _, { secret }) =>
        (await mayRead(secret, id)) ? invoices.filter(({ project }) => project.id === id) : null,
    },
  },
});
const subgraph = await listen(async (request, response) => {
  const { query: source, variables: variableValues } = await json(request);
  const contextValue = { secret: request.headers.authorization?.replace("Bearer ", "") };
  response.setHeader("content-type", "application/json");
  response.end(JSON.stringify(await graphql({ schema, source, variableValues, contextValue })));
});

const { sdl } = (await tenure.data(undefined, "{ _service { sdl } }"))._service;
const composed = composeServices([
  { name: "tenure", url: tenure.endpoint, typeDefs: parse(sdl) },
  { name: "invoices", url: subgraph, typeDefs },
]);
assert.deepEqual(composed.errors, undefined);
const gateway = createGatewayRuntime({
  supergraph: composed.supergraphSdl,
  transports: { http },
  logging: false,
  propagateHeaders: {
    fromClientToSubgraphs: ({ request }) => ({ authorization: request.headers.get("authorization") }),
  },
});
after(() => gateway.dispose());
const url = `${await listen(gateway)}/graphql`;

async function ask(name, query) {
  const headers = { "content-type": "application/json", authorization: `Bearer ${tenure.secretOf(name)}` };
  return (await fetch(url, { method: "POST", headers, body: JSON.stringify({ query }) })).json();
}

test("the command prints the schema that the subgraph serves", async () => {
  assert.equal(await command("schema", "--federation"), sdl.trim());
});

test("one query across both subgraphs shows two users different things", async () => {
  const query = `{ project(id: "${camp}") { name invoices { number author { firstName } } } }`;
  const seen = (invoices) => ({ data: { project: { name: "Lakeside Camp", invoices } } });
  assert.deepEqual(
    await ask("ada", query),
    seen([
      { number: 1, author: { firstName: "Ada" } },
      { number: 2, author: { firstName: "Priya" } },
    ]),
  );
  assert.deepEqual(await ask("priya", query), seen(null));
});

test("an entity that is hidden is null, and the rest of its batch survives", async () => {
  const { data } = await ask("carlos", "{ invoices { author { email } } }");
  assert.deepEqual(
    data.invoices.map(({ author }) => author?.email),
    ["ada@example.org", undefined],
  );
});

// What graphql-js runs, Tenure runs, with the same answer. What it refuses, Tenure refuses.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { buildSchema, graphql } from "graphql";
import { samples, variations } from "./support/documents.js";
import { ROOT } from "./support/files.js";
import { serve } from "./support/tenure.js";

const server = await serve(["--demo"]);
after(() => server.stop());
const ask = (query, variables) => server.data(server.secretOf("olivia"), query, variables);

const CREATE = "mutation($name: String!) { createProject(input: {name: $name}) { project { id } } }";
let id;
for (const name of ["Camp 🔥", "Café a/b", 'a"""b \\u{1F525}']) {
  id = (await ask(CREATE, { name })).createProject.project.id;
}

// graphql-js parses, validates, coerces and merges. Only the rows come from Tenure, by plain documents.
const schema = buildSchema(readFileSync(join(ROOT, "schema.graphql"), "utf8"));
const project = async ({ id }) => ({
  ...(await ask("query($id: ID!) { project(id: $id) { __typename id name } }", { id })).project,
  profiles: async ({ filter }) => {
    const query = "query($id: ID!, $filter: ProfileFilter) { project(id: $id) { profiles(filter: $filter) { totalCount } } }";
    return (await ask(query, { id, filter })).project.profiles;
  },
});
const rootValue = {
  project,
  node: project,
  viewer: async () => (await ask("{ viewer { user { id email } } }")).viewer,
  projects: async (given) => {
    const query = "query($filter: ProjectFilter, $first: Int) { projects(filter: $filter, first: $first) { totalCount nodes { id name } } }";
    return (await ask(query, given)).projects;
  },
};

async function outcomes([source, variables]) {
  const variableValues = JSON.parse(JSON.stringify(variables ?? {}));
  const theirs = JSON.parse(JSON.stringify(await graphql({ schema, rootValue, source, variableValues })));
  return [await server.post(server.secretOf("olivia"), source, variables), theirs];
}

/** Gives how many ran, and the documents on which the two differ. */
async function compare(documents) {
  const [ran, differences] = [[], []];
  for (const document of documents) {
    const [ours, theirs] = await outcomes(document);
    const codes = ours.errors?.map(({ extensions }) => extensions.code);
    const agrees = theirs.errors
      ? codes !== undefined && !codes.includes("INTERNAL")
      : codes === undefined && JSON.stringify(ours.data) === JSON.stringify(theirs.data);
    if (!agrees) differences.push(JSON.stringify({ document, ours, theirs }));
    if (!theirs.errors) ran.push(document);
  }
  return { ran, differences };
}

test("the two agree on the samples, and on variations of the valid ones", async () => {
  const plain = await compare(samples(id));
  assert.deepEqual(plain.differences, []);
  assert.ok(plain.ran.length > 25, `${plain.ran.length} samples ran`);
  const documents = variations(plain.ran, Number(process.env.VARIATIONS ?? 20));
  const varied = await compare(documents);
  assert.deepEqual(varied.differences, []);
  assert.ok(varied.ran.length > 30 && documents.length - varied.ran.length > 300, `${varied.ran.length} of ${documents.length} ran`);
});

test("an invalid document with a sensible answer runs all the same", async () => {
  for (const [head, selection] of [
    ["", "... on Project { x: name } ... on User { x: createdAt }"],
    ["", "... on Project { x: name x: id @skip(if: true) }"],
    ["query Built()", "... on Project { x: name }"],
  ]) {
    const [ours, theirs] = await outcomes([`${head} { node(id: "${id}") { ${selection} } }`]);
    assert.match(theirs.errors[0].message, /conflict|Syntax/);
    assert.deepEqual(ours.data, { node: { x: 'a"""b \\u{1F525}' } });
  }
});

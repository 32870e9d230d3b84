// GraphiQL, Relay and code generators all go through graphql-js, which is stricter than the server.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { buildClientSchema, buildSchema, getIntrospectionQuery, validateSchema } from "graphql";
import { ROOT } from "./support/files.js";
import { serve } from "./support/tenure.js";

const server = await serve([]);
after(() => server.stop());

const problems = (schema) => validateSchema(schema).map(({ message }) => message);

test("graphql-js finds the introspected schema valid", async () => {
  assert.deepEqual(problems(buildClientSchema(await server.data(undefined, getIntrospectionQuery()))), []);
});

test("graphql-js finds schema.graphql valid", () => {
  assert.deepEqual(problems(buildSchema(readFileSync(join(ROOT, "schema.graphql"), "utf8"))), []);
});

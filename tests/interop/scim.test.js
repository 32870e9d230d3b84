// Two conformance tools against the SCIM routes.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { after, test } from "node:test";
import { newSharedDatabase } from "./support/database.js";
import { pythonTools } from "./support/python.js";
import { command, serve } from "./support/tenure.js";

const [tools, database] = await Promise.all([pythonTools(), newSharedDatabase()]);
const acme = ["--organization", "acme", "--database-url", database.url];
await command("init", ...acme, "--email", "root@acme.test");
const secret = await command("service", ...acme, "--scope", "scim", "Directory");
// Nothing reads its log while a tool runs.
const server = await serve(["--log-level", "error"], database.url);
after(() => server.stop().then(database.drop));
const url = `${server.url}/scim/v2`;

function passes(tool, ...args) {
  const { status, stdout, stderr } = spawnSync(`${tools}/${tool}`, args, { env: {}, encoding: "utf8", timeout: 150_000 });
  assert.equal(status, 0, stdout + stderr);
  return stdout;
}

test(`scim2 test, on ${database.engine}`, () => {
  const report = passes("scim2", "--url", url, "-h", `Authorization: Bearer ${secret}`, "test");
  assert.doesNotMatch(report, /^(ERROR|CRITICAL|DEVIATION)/m);
  assert.ok(report.match(/^SUCCESS/gm).length > 50, report);
});

test(`scim-sanity probe, on ${database.engine}`, () => {
  const report = passes("scim-sanity", "probe", url, "--token", secret, "--i-accept-side-effects", "--json-output");
  const { passed, failed, errors, warnings } = JSON.parse(report).summary;
  assert.deepEqual({ failed, errors, warnings }, { failed: 0, errors: 0, warnings: 0 }, report);
  assert.ok(passed > 20, report);
});

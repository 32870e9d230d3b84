import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT, scratchDirectory } from "./support/files.js";

const schema = readFileSync(join(ROOT, "schema.graphql"), "utf8");
const extended = `${schema}\nextend type Query { motto: String }\n`;

/** Runs the script in a new repository, whose schema was `committed` and is now `current`. */
function compare(committed, current, args = ["HEAD"]) {
  // Only PATH: under a git hook, GIT_DIR would lead to the real repository.
  const options = {
    cwd: scratchDirectory(),
    env: { PATH: process.env.PATH },
    encoding: "utf8",
    stdio: "pipe",
  };
  const git = (...args) =>
    execFileSync("git", ["-c", "user.name=T", "-c", "user.email=t@example.org", ...args], options);
  const file = join(options.cwd, "schema.graphql");
  writeFileSync(file, committed);
  git("init");
  git("add", ".");
  git("commit", "-m", "Add the schema");
  writeFileSync(file, current);
  return spawnSync(process.execPath, [join(import.meta.dirname, "breaking.js"), ...args], options);
}

test("a new field is not a breaking change", () => {
  const { status, stdout } = compare(schema, extended);
  assert.equal(stdout, "Changes since HEAD: 0 breaking, 0 dangerous, 1 safe.\n");
  assert.equal(status, 0);
});

test("a removed field is named, and the script exits 1", () => {
  const { status, stdout } = compare(extended, schema);
  assert.match(stdout, /^Breaking: Field 'motto' was removed/);
  assert.equal(status, 1);
});

test("an unknown or missing revision is not mistaken for either result", () => {
  for (const [args, message] of [
    [["v9"], /no schema.graphql at v9/],
    [[], /^Usage/],
  ]) {
    const { status, stderr } = compare(schema, schema, args);
    assert.match(stderr, message);
    assert.equal(status, 2);
  }
});

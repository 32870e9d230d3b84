// Compares schema.graphql with the one at a git revision.
// Exits 1 on a breaking change, and 2 if it cannot compare.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { CriticalityLevel, diff } from "@graphql-inspector/core";
import { buildSchema } from "graphql";

/** @param {string[]} args */
const git = (...args) => execFileSync("git", args, { encoding: "utf8", stdio: "pipe" });

/** @param {string} revision */
function schemaAt(revision) {
  try {
    return git("show", `${revision}:schema.graphql`);
  } catch {
    throw new Error(`There is no schema.graphql at ${revision}. Name a commit, branch or tag that has one.`);
  }
}

/** @param {string[]} args */
async function main([revision, ...rest]) {
  if (!revision || revision.startsWith("-") || rest.length > 0)
    throw new Error("Usage: npm run breaking -- REVISION");
  const current = readFileSync(join(git("rev-parse", "--show-toplevel").trim(), "schema.graphql"), "utf8");
  const changes = await diff(buildSchema(schemaAt(revision)), buildSchema(current));
  const breaking = changes.filter(({ criticality }) => criticality.level === CriticalityLevel.Breaking);
  const dangerous = changes.filter(({ criticality }) => criticality.level === CriticalityLevel.Dangerous);

  for (const { message } of breaking) console.log(`Breaking: ${message}`);
  for (const { message } of dangerous) console.log(`Dangerous: ${message}`);
  const safe = changes.length - breaking.length - dangerous.length;
  console.log(
    `Changes since ${revision}: ${breaking.length} breaking, ${dangerous.length} dangerous, ${safe} safe.`,
  );
  return breaking.length > 0 ? 1 : 0;
}

process.exitCode = await main(process.argv.slice(2)).catch((error) => {
  console.error(error.message);
  return 2;
});

// Outside tools that are written in Python.
import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { ROOT, scratchDirectory } from "./files.js";

const run = promisify(execFile);

/** Installs requirements.txt into a new environment, and gives the folder of its programs. */
export async function pythonTools() {
  const folder = scratchDirectory();
  await run("python3", ["-m", "venv", folder]);
  await run(join(folder, "bin/pip"), ["install", "--quiet", "-r", join(ROOT, "tests/interop/requirements.txt")]);
  return join(folder, "bin");
}

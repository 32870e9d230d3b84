import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const ROOT = join(import.meta.dirname, "../../..");

const scratch = mkdtempSync(join(tmpdir(), "tenure-interop-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

/** An empty directory that lasts as long as the test file runs. */
export const scratchDirectory = () => mkdtempSync(join(scratch, "t"));

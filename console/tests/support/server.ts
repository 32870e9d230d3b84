import { spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";

const BINARY = process.env.TENURE_BIN ?? "../../target/debug/tenure";

/** The demo's accounts, by the first part of their email. */
export type Account = "sam" | "olivia" | "ada" | "carlos" | "priya" | "uma";

export const emailOf = (account: Account) => `${account}@example.org`;

/** A real Tenure, with the demo in a SQLite file. */
export class Server {
  log = "";
  private banner = "";
  private process?: ChildProcess;

  constructor(private readonly database: string) {}

  get url() {
    return this.printed(/listening on (\S+)/);
  }

  get password() {
    return this.printed(/^Password: (\S+)/m);
  }

  secretOf(account: Account) {
    return this.printed(new RegExp(`${emailOf(account)} +(\\S+)`));
  }

  async start() {
    this.banner = await this.serve(["--demo", "--listen", "127.0.0.1:0"], emailOf("uma"));
  }

  /** Starts again after `stop`, with the same address and data. */
  async resume() {
    await this.serve(["--listen", new URL(this.url).host], "listening");
  }

  async stop() {
    if (this.process?.kill("SIGKILL")) await once(this.process, "exit");
  }

  /** Returns what the server printed, up to the line that holds `last`. */
  private async serve(flags: string[], last: string) {
    const child = spawn(BINARY, ["serve", ...flags, "--database-url", `sqlite://${this.database}`]);
    await once(child, "spawn").catch((cause: unknown) => {
      throw new Error(`Cannot run ${BINARY}. Run \`cargo build\`, or set TENURE_BIN.`, { cause });
    });
    this.process = child;
    child.stderr.on("data", (chunk) => (this.log += String(chunk)));
    let text = "";
    for await (const line of createInterface(child.stdout)) {
      text += `${line}\n`;
      if (line.includes(last)) return text;
    }
    throw new Error(`The server ended before it was ready:\n${this.log}`);
  }

  private printed(pattern: RegExp) {
    const value = pattern.exec(this.banner)?.[1];
    if (!value) throw new Error(`The server printed nothing that matches ${pattern}.`);
    return value;
  }
}

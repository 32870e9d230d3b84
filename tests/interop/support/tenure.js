// Runs the Tenure binary as an operator would.
import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { promisify } from "node:util";
import { newSqliteUrl } from "./database.js";
import { ROOT } from "./files.js";
import { until } from "./wait.js";

const BINARY = resolve(process.env.TENURE_BIN || join(ROOT, "target/debug/tenure"));
assert.ok(existsSync(BINARY), `There is no ${BINARY}. Run \`cargo build\`, or set TENURE_BIN.`);

/** Built without Node, so with neither the console nor GraphiQL. */
export const PLAIN_BINARY = resolve(process.env.TENURE_PLAIN_BIN || join(ROOT, "target/debug/tenure-plain"));

// Empty, so that no TENURE_* or proxy variable of the shell changes a test.
const env = {};

/** Runs a command to its end and gives its standard output. */
export async function command(...args) {
  return (await promisify(execFile)(BINARY, args, { env, timeout: 20_000 })).stdout.trim();
}

class Server {
  #process;
  #closed;
  stdout = [];
  stderr = [];

  constructor(binary, args, env) {
    this.#process = spawn(binary, args, { env, stdio: ["ignore", "pipe", "pipe"] });
    this.#closed = once(this.#process, "close");
    for (const name of ["stdout", "stderr"]) {
      createInterface(this.#process[name]).on("line", (line) => this[name].push(line));
    }
    process.on("exit", () => this.#process.kill("SIGKILL"));
  }

  async printed(pattern) {
    const look = () => {
      assert.equal(this.#process.exitCode, null, `The server stopped:\n${this.stderr.join("\n")}`);
      return pattern.exec(this.stdout.join("\n"));
    };
    return until(`the server to print ${pattern}`, look, 60);
  }

  get url() {
    return /^Tenure is listening on (\S+)/.exec(this.stdout[0])[1];
  }

  get endpoint() {
    return `${this.url}/graphql`;
  }

  /** The secret that the demo printed for `name`@example.org. */
  secretOf(name) {
    return this.stdout
      .map((line) => line.trim().split(/\s+/))
      .find(([, email]) => email === `${name}@example.org`)[2];
  }

  /** The fields of each log line with this message. */
  logged(message) {
    return this.stderr.map((line) => JSON.parse(line)).filter((fields) => fields.message === message);
  }

  async post(secret, query, variables) {
    const headers = {
      "content-type": "application/json",
      ...(secret && { authorization: `Bearer ${secret}` }),
    };
    const response = await fetch(this.endpoint, {
      method: "POST",
      headers,
      body: JSON.stringify({ query, variables }),
    });
    return { status: response.status, ...(await response.json()) };
  }

  /** For an operation that must succeed. */
  async data(secret, query, variables) {
    const { data, errors } = await this.post(secret, query, variables);
    assert.deepEqual(errors, undefined);
    return data;
  }

  async subscriptions() {
    const metrics = await (await fetch(`${this.url}/metrics`)).text();
    return Number(/^tenure_subscriptions (\d+)/m.exec(metrics)[1]);
  }

  async stop() {
    this.#process.kill();
    await this.#closed;
  }
}

/** Starts a server on a free port. The caller stops it. */
export async function serve(flags, databaseUrl = newSqliteUrl(), { env = {}, binary = BINARY } = {}) {
  const fixed = ["--listen", "127.0.0.1:0", "--log-format", "json", "--database-url", databaseUrl];
  const server = new Server(binary, ["serve", ...fixed, ...flags], env);
  // The demo prints the USER's secret last.
  await server
    .printed(flags.includes("--demo") ? /^\s*USER\s/m : /^Tenure is listening/)
    .catch(async (error) => {
      await server.stop();
      throw error;
    });
  return server;
}

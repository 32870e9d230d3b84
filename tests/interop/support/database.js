import { randomBytes } from "node:crypto";
import { join } from "node:path";
import pg from "pg";
import { scratchDirectory } from "./files.js";

export const newSqliteUrl = () => `sqlite://${join(scratchDirectory(), "tenure.db")}`;

async function administer(statement) {
  const client = new pg.Client(process.env.TEST_DATABASE_URL);
  await client.connect();
  await client.query(statement).finally(() => client.end());
}

/** An empty database for several servers: on the PostgreSQL of TEST_DATABASE_URL, or else a SQLite file. */
export async function newSharedDatabase() {
  if (!process.env.TEST_DATABASE_URL?.startsWith("postgres")) {
    return { engine: "SQLite", url: newSqliteUrl(), drop: async () => {} };
  }
  const name = `tenure_interop_${randomBytes(6).toString("hex")}`;
  await administer(`CREATE DATABASE ${name}`);
  const url = Object.assign(new URL(process.env.TEST_DATABASE_URL), { pathname: name }).href;
  return { engine: "PostgreSQL", url, drop: () => administer(`DROP DATABASE ${name} WITH (FORCE)`) };
}

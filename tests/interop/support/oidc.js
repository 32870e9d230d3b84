// A Tenure that trusts an issuer, and what it makes of a token.
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { newSharedDatabase } from "./database.js";
import { command, serve } from "./tenure.js";
import { until } from "./wait.js";

export const AUDIENCE = "https://tenure.example.org";
export const VIEWER = "{ viewer { user { id email firstName lastName role organization { slug } } } }";

/** Tenure fetches keys at most once in ten seconds. */
export const refetchPause = () => sleep(10_500);

/** It has the organization `acme`, whose SUPER_ADMIN is root@example.org. The caller stops it. */
export async function serveWithIssuer(issuer, flags = ["--oidc-organization", "acme"]) {
  const { url: database, drop } = await newSharedDatabase();
  const root = await command(
    "init",
    "--database-url",
    database,
    "--organization",
    "acme",
    "--email",
    "root@example.org",
  );
  const all = ["--oidc-issuer", issuer, "--oidc-audience", AUDIENCE, ...flags];
  const server = await serve(all, database).catch((error) => drop().then(() => Promise.reject(error)));
  const stop = server.stop.bind(server);
  return Object.assign(server, { root, stop: () => stop().then(drop) });
}

export const userOf = async (server, token) => (await server.data(token, VIEWER)).viewer.user;

/** The caller gets 401, and the log gets the reason but not the token. */
export async function assertRefused(server, token, reason) {
  const before = server.logged("token refused").length;
  const { status, data, errors } = await server.post(token, VIEWER);
  assert.deepEqual([status, data, errors?.[0].extensions.code], [401, undefined, "UNAUTHENTICATED"]);
  const line = await until("the refusal in the log", () => server.logged("token refused")[before], 5);
  assert.match(line.reason, reason);
  assert.ok(!server.stderr.join().includes(token), "The token is in the log.");
}

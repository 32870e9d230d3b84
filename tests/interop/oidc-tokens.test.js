// What makes a token valid.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { exportSPKI, UnsecuredJWT } from "jose";
import { inSeconds, newKey, startIssuer } from "./support/issuer.js";
import { assertRefused, AUDIENCE, serveWithIssuer, userOf } from "./support/oidc.js";

const issuer = await startIssuer("/realms/acme");
issuer.keys.push(...(await Promise.all(["RS512", "PS256", "ES256", "ES384", "EdDSA"].map(newKey))));
const server = await serveWithIssuer(issuer.url);
after(() => server.stop());

const [key] = issuer.keys;
const nina = { sub: "nina", email: "nina@example.org" };

for (const key of issuer.keys) {
  test(`accepted: ${key.alg}`, async () => {
    assert.equal((await userOf(server, await issuer.sign(nina, key))).email, nina.email);
  });
}

test("accepted: the audience in a list", async () => {
  assert.equal(
    (await userOf(server, await issuer.sign({ ...nina, aud: ["account", AUDIENCE] }))).email,
    nina.email,
  );
});

for (const [what, changes, reason] of [
  ["another audience", { aud: "account" }, /audience/],
  ["a list without the audience", { aud: ["account", `${AUDIENCE}/other`] }, /audience/],
  ["an empty list of audiences", { aud: [] }, /audience/],
  ["no audience", { aud: undefined }, /audience/],
  ["another issuer", { iss: `${issuer.url}-test` }, /its issuer/],
  ["no issuer", { iss: undefined }, /its issuer/],
  ["an expiry in the past", { exp: inSeconds(-1) }, /expired/],
  ["no expiry", { exp: undefined }, /no expiry/],
  ["a start in the future", { nbf: inSeconds(300) }, /not valid yet/],
  ["no subject", { sub: undefined }, /subject/],
  ["an empty subject", { sub: "" }, /subject/],
  ["a logout token", { events: { "http://schemas.openid.net/event/backchannel-logout": {} } }, /logout/],
  ["a token bound to a key", { cnf: { jkt: "thumbprint" } }, /bound/],
]) {
  test(`refused: ${what}`, async () => assertRefused(server, await issuer.sign(changes), reason));
}

test("refused: another key's signature under a known key id", async () => {
  await assertRefused(server, await issuer.sign({}, { ...(await newKey()), kid: key.kid }), /signature/i);
});

test("refused: HS256, with the public key as its secret", async () => {
  const privateKey = Buffer.from(await exportSPKI(key.publicKey));
  await assertRefused(
    server,
    await issuer.sign({}, { alg: "HS256", kid: key.kid, privateKey }),
    /not asymmetric/,
  );
});

test("refused: no signature", async () => {
  await assertRefused(server, new UnsecuredJWT(issuer.claims()).encode(), /algorithm/);
});

test("Tenure's own secrets work beside the issuer's", async () => {
  assert.equal((await userOf(server, server.root)).email, "root@example.org");
});

test("an issuer may end in a slash, as Auth0's does", async (t) => {
  const slashed = await startIssuer("/");
  const server = await serveWithIssuer(slashed.url);
  t.after(() => server.stop());
  assert.equal((await userOf(server, await slashed.sign(nina))).email, nina.email);
});

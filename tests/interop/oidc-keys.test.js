// When Tenure asks the issuer for keys, and what it does when there is no answer.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { newKey, startIssuer } from "./support/issuer.js";
import { assertRefused, refetchPause, serveWithIssuer, VIEWER } from "./support/oidc.js";

async function start(t, issuer) {
  const server = await serveWithIssuer(issuer.url);
  t.after(() => server.stop());
  const statusWith = async (key) => (await server.post(await issuer.sign({}, key), VIEWER)).status;
  return { server, statusWith };
}

// Together, since they mostly wait.
describe("the issuer's keys", { concurrency: true }, () => {
  test("are fetched again for an unknown key id, at most once in ten seconds", async (t) => {
    const [issuer, unknown, added] = [await startIssuer(), await newKey(), await newKey()];
    const { server, statusWith } = await start(t, issuer);
    assert.equal(await statusWith(issuer.keys[0]), 200);
    await refetchPause();
    assert.equal(await statusWith(issuer.keys[0]), 200);
    assert.equal(issuer.keyFetches(), 1);

    await assertRefused(server, await issuer.sign({}, unknown), /key id/);
    issuer.keys.push(added);
    const burst = Array.from({ length: 20 }, (_, n) => statusWith({ ...unknown, kid: `unknown-${n}` }));
    assert.deepEqual(new Set(await Promise.all(burst)), new Set([401]));
    assert.equal(await statusWith(added), 401);
    assert.equal(issuer.keyFetches(), 2);

    await refetchPause();
    assert.deepEqual(await Promise.all([added, added, added].map(statusWith)), [200, 200, 200]);
    assert.equal(issuer.keyFetches(), 3);
  });

  for (const [what, kid] of [
    ["reuses", "the-only-id"],
    ["omits", undefined],
  ]) {
    test(`are fetched again when none verifies, for an issuer that ${what} the key id`, async (t) => {
      const named = (key) => ({ ...key, kid, jwk: { ...key.jwk, kid } });
      const [issuer, old, rotated] = [await startIssuer(), named(await newKey()), named(await newKey())];
      issuer.keys = [old];
      const { statusWith } = await start(t, issuer);
      assert.equal(await statusWith(old), 200);
      issuer.keys = [rotated];
      await refetchPause();
      assert.deepEqual([await statusWith(rotated), await statusWith(old), await statusWith(old)], [200, 401, 401]);
      assert.equal(issuer.keyFetches(), 2);
    });
  }

  test("keep working while it is down, when an unknown one gets 503", async (t) => {
    const issuer = await startIssuer();
    const { server, statusWith } = await start(t, issuer);
    assert.equal(await statusWith(issuer.keys[0]), 200);
    issuer.isDown = true;
    await refetchPause();

    const { status, errors } = await server.post(await issuer.sign({}, await newKey()), VIEWER);
    assert.deepEqual([status, errors[0].extensions.code], [503, "UNAVAILABLE"]);
    assert.equal(await statusWith(issuer.keys[0]), 200);
  });

  test("are not needed to start, and arrive once it is back", async (t) => {
    const issuer = Object.assign(await startIssuer(), { isDown: true });
    const { server, statusWith } = await start(t, issuer);
    assert.equal((await server.post(server.root, VIEWER)).status, 200);
    assert.equal(await statusWith(issuer.keys[0]), 503);
    const attempts = issuer.requests.length;
    assert.equal(await statusWith(issuer.keys[0]), 503);
    assert.equal(issuer.requests.length, attempts);

    issuer.isDown = false;
    await refetchPause();
    assert.equal(await statusWith(issuer.keys[0]), 200);
  });

  test("are never fetched by plain http from an address that is not loopback", async () => {
    const issuer = await startIssuer();
    // 0.0.0.0 is no loopback address, yet leads to this issuer, which would see a request.
    const started = serveWithIssuer(issuer.url.replace("127.0.0.1", "0.0.0.0")).then((server) =>
      server.stop(),
    );
    await assert.rejects(started, /The server stopped:.*https/s);
    assert.deepEqual(issuer.requests, []);
  });
});

// Which user and organization a valid token stands for.
import assert from "node:assert/strict";
import { after, before, describe, test } from "node:test";
import { startIssuer } from "./support/issuer.js";
import { assertRefused, serveWithIssuer, userOf } from "./support/oidc.js";

const issuer = await startIssuer();
const fixed = await serveWithIssuer(issuer.url);
const byClaim = await serveWithIssuer(issuer.url, ["--oidc-organization-claim", "organization"]);
const renamed = await serveWithIssuer(issuer.url, [
  ...["--oidc-organization", "acme", "--oidc-trust-email"],
  ...["--oidc-subject-claim", "oid", "--oidc-email-claim", "https://example.org/email"],
]);
after(() => Promise.all([fixed.stop(), byClaim.stop(), renamed.stop()]));

const signIn = async (server, claims) => userOf(server, await issuer.sign(claims));
const refuse = async (server, claims, reason) => assertRefused(server, await issuer.sign(claims), reason);

describe("the user", () => {
  for (const email_verified of [true, "true"]) {
    test(`is created when email_verified is ${JSON.stringify(email_verified)}`, async () => {
      const email = `${typeof email_verified}@example.org`;
      const user = await signIn(fixed, {
        email,
        email_verified,
        given_name: "Élodie",
        family_name: "Marchand",
      });
      assert.deepEqual([user.email, user.firstName, user.lastName], [email, "Élodie", "Marchand"]);
    });
  }

  for (const email_verified of [false, "false", undefined]) {
    test(`is not when it is ${JSON.stringify(email_verified) ?? "absent"}`, () =>
      refuse(fixed, { email_verified }, /email/i));
  }

  test("is not without an email", () => refuse(fixed, { email: undefined }, /email/i));

  test("is found by subject from then on, whatever the email", async () => {
    const user = await signIn(fixed, { sub: "nina" });
    assert.deepEqual(await signIn(fixed, { sub: "nina", email: "root@example.org" }), user);
    assert.deepEqual(await signIn(fixed, { sub: "nina", email: undefined, email_verified: undefined }), user);
  });

  test("is the one who has the email, in any case, unless another subject has them", async () => {
    assert.deepEqual(await signIn(fixed, { email: "Root@Example.org" }), await userOf(fixed, fixed.root));
    await refuse(fixed, { email: "root@example.org" }, /another subject/);
  });

  test("can be claimed by a new subject once an admin unlinks the old one", async () => {
    const user = await signIn(fixed, { sub: "old", email: "moved@example.org" });
    await fixed.data(fixed.root, "mutation ($id: ID!) { unlinkIdentity(input: { id: $id }) { user { id } } }", {
      id: user.id,
    });
    assert.deepEqual(await signIn(fixed, { sub: "new", email: "moved@example.org" }), user);
    await refuse(fixed, { sub: "old", email: "moved@example.org" }, /another subject/);
  });

  test("is created once when the first requests come together", async () => {
    const token = await issuer.sign();
    const users = await Promise.all(Array.from({ length: 8 }, () => userOf(fixed, token)));
    assert.equal(new Set(users.map(({ id }) => id)).size, 1);
  });

  test("takes no role from the token", async () => {
    const roles = ["SUPER_ADMIN"];
    assert.equal((await signIn(fixed, { role: roles[0], roles, realm_access: { roles } })).role, "USER");
  });

  test("is shut out at once when blocked", async () => {
    const token = await issuer.sign();
    const { id } = await userOf(fixed, token);
    await fixed.data(fixed.root, "mutation ($id: ID!) { blockUser(input: { id: $id }) { user { id } } }", {
      id,
    });
    assert.equal((await fixed.post(token, "{ viewer { user { id } } }")).status, 401);
  });
});

describe("with renamed claims and --oidc-trust-email", () => {
  const claims = (oid, changes) => ({ oid, "https://example.org/email": `${oid}@example.org`, ...changes });

  test("the named claims count, and email_verified may be absent", async () => {
    const user = await signIn(renamed, claims("ivan", { email_verified: undefined }));
    assert.equal(user.email, "ivan@example.org");
    assert.deepEqual(await signIn(renamed, { oid: "ivan" }), user);
  });

  test("sub does not stand in for the named claim", () =>
    refuse(renamed, claims("x", { oid: undefined }), /no subject/));

  test("an email that the issuer calls unverified is still refused", async () => {
    await refuse(renamed, claims("y", { email_verified: false }), /email/i);
    await refuse(renamed, claims("y", { email_verified: "false" }), /email/i);
  });
});

describe("the organization claim", () => {
  const globex = 'mutation { createOrganization(input: { slug: "globex", name: "Globex" }) { __typename } }';
  before(() => byClaim.data(byClaim.root, globex));

  for (const organization of ["globex", ["globex"], { globex: { id: "42" } }]) {
    test(`may be ${JSON.stringify(organization)}`, async () => {
      assert.equal((await signIn(byClaim, { organization })).organization.slug, "globex");
    });
  }

  for (const organization of [
    undefined,
    "",
    [],
    {},
    ["acme", "globex"],
    { acme: {}, globex: {} },
    7,
    "initech",
  ]) {
    test(`may not be ${JSON.stringify(organization) ?? "absent"}`, () =>
      refuse(byClaim, { organization }, /organization/i));
  }

  test("makes one subject a separate user in each organization", async () => {
    const nina = { sub: "nina", email: "nina@example.org" };
    const inAcme = await signIn(byClaim, { ...nina, organization: "acme" });
    const inGlobex = await signIn(byClaim, { ...nina, organization: "globex" });
    assert.deepEqual([inAcme.organization.slug, inGlobex.organization.slug], ["acme", "globex"]);
    assert.notEqual(inAcme.id, inGlobex.id);
  });

  test("is ignored under --oidc-organization", async () => {
    assert.equal((await signIn(fixed, { organization: "globex" })).organization.slug, "acme");
  });
});

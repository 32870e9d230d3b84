import assert from "node:assert/strict";
import { after, test } from "node:test";
import { decodeProtectedHeader } from "jose";
import { newKey } from "./support/issuer.js";
import { assertRefused, refetchPause, serveWithIssuer, userOf } from "./support/oidc.js";
import { startProvider } from "./support/provider.js";

const firstKey = await newKey();
const provider = await startProvider([firstKey]);
const server = await serveWithIssuer(provider.url);
after(() => server.stop());

const accessToken = async (...args) => (await provider.signIn(...args)).access_token;

test("the first sign-in creates a USER, and the next finds them again", async () => {
  const user = await userOf(server, await accessToken("nina"));
  assert.deepEqual([user.email, user.role, user.organization.slug], ["nina@example.org", "USER", "acme"]);
  assert.equal((await userOf(server, await accessToken("nina"))).id, user.id);
});

test("someone invited by email finds the invitation at their first sign-in", async () => {
  const create = 'mutation { createProject(input: { name: "Regatta" }) { project { id } } }';
  const { id } = (await server.data(server.root, create)).createProject.project;
  const invite = `mutation ($id: ID!) {
    inviteUser(input: { projectId: $id, email: "ivan@example.org", role: PROJECT_PARTICIPANT }) {
      profile { id }
    }
  }`;
  const { profile } = (await server.data(server.root, invite, { id })).inviteUser;

  const { viewer } = await server.data(
    await accessToken("ivan"),
    "{ viewer { invitations { nodes { id } } } }",
  );
  assert.deepEqual(viewer.invitations.nodes, [profile]);
});

test("an ID token and another API's access token are refused", async () => {
  const { id_token, access_token } = await provider.signIn("nina", "https://other.example.org");
  await assertRefused(server, id_token, /audience/i);
  await assertRefused(server, access_token, /audience/i);
});

test("keys rotate without a restart of Tenure", async () => {
  const [secondKey, thirdKey] = [await newKey(), await newKey()];
  const oldToken = await accessToken("nina");
  const { id } = await userOf(server, oldToken);

  await provider.restart([secondKey, firstKey]);
  await refetchPause();
  const newToken = await accessToken("nina");
  assert.equal(decodeProtectedHeader(newToken).kid, secondKey.kid);
  assert.equal((await userOf(server, newToken)).id, id);
  assert.equal((await userOf(server, oldToken)).id, id);

  await provider.restart([thirdKey, secondKey]);
  await refetchPause();
  assert.equal((await userOf(server, await accessToken("nina"))).id, id);
  await assertRefused(server, oldToken, /key id/);
});

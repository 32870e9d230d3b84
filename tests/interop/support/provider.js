// A real OpenID provider, and a front end's sign-in to it by authorization code with PKCE.
import assert from "node:assert/strict";
import { createHash, randomBytes } from "node:crypto";
import { exportJWK } from "jose";
import Provider from "oidc-provider";
import { listen } from "./listen.js";
import { AUDIENCE } from "./oidc.js";

const CLIENT = "front-end";

async function configure(url, keys) {
  const jwks = keys.map(async ({ jwk, privateKey }) => ({ ...jwk, ...(await exportJWK(privateKey)) }));
  return new Provider(url, {
    jwks: { keys: await Promise.all(jwks) },
    clients: [{ client_id: CLIENT, token_endpoint_auth_method: "none", redirect_uris: [`${url}/callback`] }],
    cookies: { keys: [randomBytes(32).toString("hex")] },
    ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
    findAccount: (_, accountId) => ({ accountId, claims: () => ({ sub: accountId }) }),
    extraTokenClaims: (_, { accountId }) => ({ email: `${accountId}@example.org`, email_verified: true }),
    features: {
      resourceIndicators: { getResourceServerInfo: () => ({ scope: "tenure", accessTokenFormat: "jwt" }) },
    },
  }).callback();
}

/** Follows the redirects and fills in the login and consent forms, as a person in a browser would. */
async function authorize(start, login) {
  const cookies = new Map();
  let [url, body] = [start, undefined];
  for (let step = 0; step < 12 && url.pathname !== "/callback"; step++) {
    const headers = { cookie: [...cookies.values()].join("; ") };
    const response = await fetch(url, { method: body ? "POST" : "GET", body, headers, redirect: "manual" });
    for (const cookie of response.headers.getSetCookie())
      cookies.set(cookie.split("=")[0], cookie.split(";")[0]);
    const prompt = /name="prompt" value="(\w+)"/.exec(await response.text())?.[1];
    body = prompt && new URLSearchParams({ prompt, login, password: "any" });
    url = new URL(response.headers.get("location") ?? url, url);
  }
  assert.ok(url.searchParams.has("code"), `The sign-in ended at ${url}`);
  return url.searchParams.get("code");
}

/** It publishes all the keys and signs with the first. */
export async function startProvider(keys) {
  let handler;
  const url = await listen((request, response) => handler(request, response));
  const restart = async (keys) => (handler = await configure(url, keys));
  await restart(keys);

  async function signIn(login, resource = AUDIENCE) {
    const shared = { client_id: CLIENT, redirect_uri: `${url}/callback`, resource };
    const code_verifier = randomBytes(32).toString("base64url");
    const search = new URLSearchParams({
      ...shared,
      response_type: "code",
      scope: "openid tenure",
      code_challenge: createHash("sha256").update(code_verifier).digest("base64url"),
      code_challenge_method: "S256",
    });
    const code = await authorize(new URL(`${url}/auth?${search}`), login);
    const body = new URLSearchParams({ ...shared, grant_type: "authorization_code", code, code_verifier });
    return (await fetch(`${url}/token`, { method: "POST", body })).json();
  }

  return { url, restart, signIn };
}

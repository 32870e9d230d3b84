// An issuer that signs whatever a test asks for, counts its visitors and can go down.
import { randomUUID } from "node:crypto";
import { exportJWK, generateKeyPair, SignJWT } from "jose";
import { listen } from "./listen.js";
import { AUDIENCE } from "./oidc.js";

export async function newKey(alg = "RS256") {
  const { privateKey, publicKey } = await generateKeyPair(alg, { extractable: true });
  const kid = randomUUID();
  return { alg, kid, privateKey, publicKey, jwk: { ...(await exportJWK(publicKey)), alg, kid, use: "sig" } };
}

export const inSeconds = (seconds) => Math.floor(Date.now() / 1000) + seconds;

/** `path` ends the issuer's URL, as in `/` or `/realms/acme`. */
export async function startIssuer(path = "") {
  const issuer = {
    keys: [await newKey()],
    isDown: false,
    requests: [],
    keyFetches: () => issuer.requests.filter((url) => url === "/keys").length,

    /** A new person's valid claims, with `changes`. A claim set to undefined is left out. */
    claims(changes) {
      const sub = randomUUID();
      const person = { sub, email: `${sub}@example.org`, email_verified: true };
      return { iss: issuer.url, aud: AUDIENCE, exp: inSeconds(600), ...person, ...changes };
    },

    sign(changes, { alg, kid, privateKey } = issuer.keys[0]) {
      return new SignJWT(issuer.claims(changes)).setProtectedHeader({ alg, kid }).sign(privateKey);
    },
  };

  const origin = await listen((request, response) => {
    issuer.requests.push(request.url);
    if (issuer.isDown) return request.socket.destroy();
    const document = {
      [`${path.replace(/\/$/, "")}/.well-known/openid-configuration`]: {
        issuer: issuer.url,
        jwks_uri: `${origin}/keys`,
      },
      "/keys": { keys: issuer.keys.map(({ jwk }) => jwk) },
    }[request.url];
    response
      .writeHead(document ? 200 : 404, { "content-type": "application/json" })
      .end(JSON.stringify(document));
  });
  return Object.assign(issuer, { url: origin + path });
}

import * as oauth from "oauth4webapi";
import { consoleUrl } from "../api/address";
import type { IdentityProviderFragment as Provider } from "../gql/graphql";

const KEY = "tenure.authorization";

/** What must outlast the visit to the provider. */
interface Attempt {
  provider: Provider;
  state: string;
  verifier: string;
  route: string;
}

/** The server allows plain http only for an issuer on loopback. */
const optionsFor = ({ issuer }: Provider) => ({ [oauth.allowInsecureRequests]: issuer.startsWith("http:") });

/** Auth0 wants `audience`. Others follow RFC 8707, whose `resource` must be a URI. */
const audienceOf = ({ audience }: Provider) => ({
  audience,
  ...(URL.canParse(audience) && { resource: audience }),
});

async function discover(provider: Provider) {
  const response = await oauth.discoveryRequest(new URL(provider.issuer), optionsFor(provider));
  // The server takes its issuer with or without a trailing slash, and the library does not.
  const bare = provider.issuer.replace(/\/$/, "");
  return oauth
    .processDiscoveryResponse(new URL(bare), response.clone())
    .catch(() => oauth.processDiscoveryResponse(new URL(`${bare}/`), response));
}

/** Leaves for the provider, by the code flow with PKCE. */
export async function authorize(provider: Provider) {
  const { authorization_endpoint } = await discover(provider);
  const [state, verifier] = [oauth.generateRandomState(), oauth.generateRandomCodeVerifier()];
  const url = new URL(authorization_endpoint ?? "");
  const parameters = {
    ...audienceOf(provider),
    client_id: provider.clientId,
    scope: provider.scope,
    redirect_uri: consoleUrl,
    response_type: "code",
    code_challenge: await oauth.calculatePKCECodeChallenge(verifier),
    code_challenge_method: "S256",
    state,
  };
  for (const [name, value] of Object.entries(parameters)) url.searchParams.set(name, value);
  sessionStorage.setItem(
    KEY,
    JSON.stringify({ provider, state, verifier, route: location.hash } satisfies Attempt),
  );
  location.assign(url);
}

/** Swaps the answer in the address for an access token. */
export async function redeemAnswer() {
  const answer = new URL(location.href);
  const attempt = JSON.parse(sessionStorage.getItem(KEY) ?? "null") as Attempt | null;
  sessionStorage.removeItem(KEY);
  history.replaceState(null, "", consoleUrl + (attempt?.route ?? ""));
  if (!attempt) throw new Error("No sign-in was begun in this tab.");

  const { provider, state, verifier } = attempt;
  const [issuer, client] = [await discover(provider), { client_id: provider.clientId }];
  const code = oauth.validateAuthResponse(issuer, client, answer, state);
  const response = await oauth.authorizationCodeGrantRequest(
    issuer,
    client,
    oauth.None(),
    code,
    consoleUrl,
    verifier,
    {
      ...optionsFor(provider),
      additionalParameters: audienceOf(provider),
    },
  );
  return (await oauth.processAuthorizationCodeResponse(issuer, client, response)).access_token;
}

export function explain(error: unknown) {
  if (error instanceof oauth.AuthorizationResponseError || error instanceof oauth.ResponseBodyError) {
    return `Your identity provider did not sign you in. ${error.error_description ?? ""}`;
  }
  if (!isSecureContext) return "Signing in through an identity provider needs https.";
  return error instanceof TypeError
    ? "Your identity provider cannot be reached. Try again in a moment."
    : "The answer of your identity provider does not fit this sign-in. Try again.";
}

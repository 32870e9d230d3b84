import { createClient } from "../api/client";
import { codeOf, inWords } from "../api/errors";
import { createStore } from "../api/store";
import { graphql } from "../gql";
import type { IdentityProviderFragment } from "../gql/graphql";
import { enter } from "./enter";
import { authorize, explain, redeemAnswer } from "./provider";

const PROBE = graphql(`
  query Probe {
    viewer {
      user {
        id
      }
    }
  }
`);

const REFUSED =
  "Your identity provider signed you in, but Tenure did not let you in. Ask an admin: the server’s log says why.";

const progress = createStore<{ isReturning?: boolean; failure?: string }>({});

export const useProviderSignIn = progress.useValue;

const fail = (error: unknown) => progress.set({ failure: explain(error) });

export const leaveForProvider = (provider: IdentityProviderFragment) => authorize(provider).catch(fail);

/** Runs once, as the page loads, since a provider's code is good only once. */
export function returnFromProvider() {
  if (!new URLSearchParams(location.search).has("state")) return;
  progress.set({ isReturning: true });
  redeemAnswer().then(tryToken).catch(fail);
}

/** Without this, a token that the server refuses would look like a session that has ended. */
async function tryToken(secret: string) {
  const { error } = await createClient(secret).query({ query: PROBE });
  if (!error) enter({ secret, isFromProvider: true });
  progress.set({ failure: error && (codeOf(error) === "UNAUTHENTICATED" ? REFUSED : inWords(error)) });
}

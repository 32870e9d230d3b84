import { ApolloProvider } from "@apollo/client/react";
import { useMemo } from "react";
import { Router } from "wouter";
import { useHashLocation } from "wouter/use-hash-location";
import { createClient } from "./api/client";
import { useSession } from "./api/session";
import { Shell } from "./shell/Shell";
import { useEntry } from "./sign-in/entry";
import { Gate } from "./sign-in/Gate";
import { useProviderSignIn } from "./sign-in/providerSignIn";
import { SetPassword } from "./sign-in/SetPassword";
import { SignIn } from "./sign-in/SignIn";

export function App() {
  const session = useSession();
  const { code } = useEntry();
  const { isReturning } = useProviderSignIn();
  // A password link may be someone else's, so it is redeemed without the session's secret.
  const secret = code ? undefined : session.secret;
  // A client for each secret, so that nothing cached outlives the rights that fetched it.
  const client = useMemo(() => createClient(secret), [secret]);

  if (isReturning) return <Gate title="Signing you in…" />;
  return (
    <ApolloProvider key={secret} client={client}>
      <Router hook={useHashLocation}>
        {code ? <SetPassword key={code} code={code} /> : secret ? <Shell /> : <SignIn />}
      </Router>
    </ApolloProvider>
  );
}

import { ApolloProvider } from "@apollo/client/react";
import { useMemo } from "react";
import { Router } from "wouter";
import { useHashLocation } from "wouter/use-hash-location";
import { createClient } from "./api/client";
import { useSession } from "./api/session";
import { Shell } from "./shell/Shell";
import { SignIn } from "./shell/SignIn";

export function App() {
  const { secret } = useSession();
  // A client for each secret, so that nothing cached outlives the rights that fetched it.
  const client = useMemo(() => createClient(secret), [secret]);
  return (
    <ApolloProvider key={secret} client={client}>
      <Router hook={useHashLocation}>{secret ? <Shell /> : <SignIn />}</Router>
    </ApolloProvider>
  );
}

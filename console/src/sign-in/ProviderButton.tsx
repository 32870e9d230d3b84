import type { IdentityProviderFragment } from "../gql/graphql";
import { leaveForProvider, useProviderSignIn } from "./providerSignIn";

export function ProviderButton({ provider }: { provider: IdentityProviderFragment }) {
  const { failure } = useProviderSignIn();
  return (
    <>
      <button className="primary" onClick={() => void leaveForProvider(provider)}>
        Continue with single sign-on
      </button>
      {failure && (
        <p className="refusal" role="alert">
          {failure}
        </p>
      )}
    </>
  );
}

import { useMutation } from "@apollo/client/react";
import type { ReactNode } from "react";
import type { Paging } from "../api/usePaging";
import { graphql } from "../gql";
import type { SecretFragment, SecretsFragment } from "../gql/graphql";
import { Confirm } from "../ui/Confirm";
import { Opener } from "../ui/Opener";
import { Paged } from "../ui/Paged";
import { formatInstant } from "../ui/words";

graphql(`
  fragment Secrets on TokenConnection {
    nodes {
      ...Secret
    }
    pageInfo {
      ...Page
    }
  }

  fragment Secret on Token {
    id
    name
    createdAt
    expiresAt
    isCurrent
  }
`);

const REVOKE = graphql(`
  mutation RevokeToken($id: ID!) {
    revokeToken(input: { id: $id }) {
      deletedId
    }
  }
`);

interface Props {
  label: "tokens" | "sign-ins";
  /** Anyone's `tokens` or `signIns`, selected with `...Secrets`. */
  list: SecretsFragment | null | undefined;
  paging: Paging;
  error: unknown;
  empty: ReactNode;
}

/** Tokens or sign-ins, each of which can be revoked. */
export function Secrets(props: Props) {
  const isSignIn = props.label === "sign-ins";
  return <Paged {...props}>{(token) => <Row key={token.id} token={token} isSignIn={isSignIn} />}</Paged>;
}

function Row({ token, isSignIn }: { token: SecretFragment; isSignIn: boolean }) {
  const [revoke] = useMutation(REVOKE, { variables: { id: token.id } });
  const created = formatInstant(token.createdAt);
  const name = isSignIn ? `the sign-in of ${created}` : token.name;
  return (
    <li>
      <div className="lead">
        <strong>{isSignIn ? created : token.name}</strong>
        <small>
          {!isSignIn && `Made ${created} · `}
          {token.expiresAt ? `Valid until ${formatInstant(token.expiresAt)}` : "Never expires"}
        </small>
      </div>
      {token.isCurrent ? (
        <span className="badge outline">This session</span>
      ) : (
        <Opener label="Revoke" className="quiet danger" aria-label={`Revoke ${name}`}>
          {(close) => (
            <Confirm title={`Revoke ${name}?`} action="Revoke" onConfirm={() => revoke()} onClose={close}>
              <p>Whatever uses it is shut out at once. This cannot be undone.</p>
            </Confirm>
          )}
        </Opener>
      )}
    </li>
  );
}

import { useMutation, useQuery } from "@apollo/client/react";
import { usePaging } from "../api/usePaging";
import { graphql } from "../gql";
import type { InvitationFragment } from "../gql/graphql";
import { Pager } from "../ui/Pager";
import { Refusal } from "../ui/Refusal";
import { formatWindow, ROLES } from "../ui/words";

const INVITATIONS = graphql(`
  query Invitations($first: Int!, $after: String) {
    viewer {
      invitations(first: $first, after: $after) {
        nodes {
          ...Invitation
        }
        pageInfo {
          ...Page
        }
      }
    }
  }

  fragment Invitation on Profile {
    ...Terms
    project {
      id
      name
    }
  }
`);

const ACCEPT = graphql(`
  mutation Accept($id: ID!) {
    acceptInvitation(input: { id: $id }) {
      profile {
        ...Terms
      }
    }
  }
`);

const DECLINE = graphql(`
  mutation Decline($id: ID!) {
    rejectInvitation(input: { id: $id }) {
      profile {
        ...Terms
      }
    }
  }
`);

export function Invitations() {
  const paging = usePaging(5);
  const { data, error } = useQuery(INVITATIONS, { variables: paging.variables });
  const invitations = data?.viewer?.invitations;
  if (!invitations || (invitations.nodes.length === 0 && paging.page === 1)) return <Refusal error={error} />;
  return (
    <section className="card invitations" aria-labelledby="invitations">
      <h2 id="invitations">Invitations</h2>
      <ul className="list">
        {invitations.nodes.map((profile) => (
          <Invitation key={profile.id} profile={profile} />
        ))}
      </ul>
      <Pager label="invitations" paging={paging} pageInfo={invitations.pageInfo} />
    </section>
  );
}

function Invitation({ profile }: { profile: InvitationFragment }) {
  const options = { variables: { id: profile.id }, refetchQueries: "active" } as const;
  const [accept, accepting] = useMutation(ACCEPT, options);
  const [decline, declining] = useMutation(DECLINE, options);
  const isBusy = accepting.loading || declining.loading;
  return (
    <li>
      <div className="grow">
        <strong>{profile.project.name}</strong>
        <small>
          {ROLES[profile.role]} · {formatWindow(profile)}
        </small>
      </div>
      <Refusal error={declining.error ?? accepting.error} />
      <div className="row">
        <button disabled={isBusy} onClick={() => void decline()}>
          Decline
        </button>
        <button className="primary" disabled={isBusy} onClick={() => void accept()}>
          Accept
        </button>
      </div>
    </li>
  );
}

import { useQuery } from "@apollo/client/react";
import { useState } from "react";
import { graphql } from "../gql";
import { Person } from "../ui/Person";
import { nameOf } from "../ui/words";
import { Candidates } from "./Candidates";
import { changesGrants, type Draft } from "./draft";
import type { Saved } from "./load";

const FIND_USERS = graphql(`
  query FindUsers($search: String, $organizationId: ID) {
    users(filter: { search: $search, organizationId: $organizationId, states: [ACTIVE] }) {
      nodes {
        ...Person
      }
    }
  }
`);

interface Props {
  saved?: Saved;
  draft: Draft;
  edit: (change: Partial<Draft>) => void;
  organizationId?: string;
}

export function UserPicker({ saved, draft, edit, organizationId }: Props) {
  const [search, setSearch] = useState("");
  const { data, previousData, error } = useQuery(FIND_USERS, { variables: { search, organizationId } });
  const { users, sparedIds } = draft;

  // A user who is being added gets everything, so only those already linked have a box.
  const withBox = new Set(saved && changesGrants(saved, draft) ? saved.users.map(({ id }) => id) : []);
  const outOfSync = new Set(saved?.outOfSyncUsers.map(({ id }) => id));
  const reach = (id: string, isReached: boolean) =>
    edit({ sparedIds: isReached ? sparedIds.filter((other) => other !== id) : [...sparedIds, id] });

  return (
    <section className="card stack tight" aria-labelledby="users">
      <h2 id="users">Users</h2>
      {withBox.size > 0 && (
        <p className="notice">The change reaches those who are ticked. The others keep what they have.</p>
      )}
      <ul className="list grow">
        {users.map((user) => (
          <li key={user.id}>
            {withBox.has(user.id) && (
              <input
                type="checkbox"
                aria-label={`Apply the change to ${nameOf(user)}`}
                checked={!sparedIds.includes(user.id)}
                onChange={({ target }) => reach(user.id, target.checked)}
              />
            )}
            <span className="grow">
              <Person user={user} />
            </span>
            {outOfSync.has(user.id) && <span className="badge outline">Out of sync</span>}
            <button
              className="quiet"
              aria-label={`Remove ${nameOf(user)}`}
              onClick={() => edit({ users: users.filter((other) => other !== user) })}
            >
              Remove
            </button>
          </li>
        ))}
      </ul>
      <Candidates
        label="Add a user"
        found={(data ?? previousData)?.users?.nodes}
        chosen={users}
        error={error}
        name={nameOf}
        onSearch={setSearch}
        onAdd={(user) => edit({ users: [...users, user] })}
      />
    </section>
  );
}

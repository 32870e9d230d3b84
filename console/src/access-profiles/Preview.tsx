import { useApolloClient } from "@apollo/client/react";
import { useState } from "react";
import { useLocation } from "wouter";
import type { ChangesFragment } from "../gql/graphql";
import { Dialog } from "../ui/Dialog";
import { nameOf, ROLES } from "../ui/words";
import type { Change } from "./changes";

export interface Proposal {
  action: string;
  change: Change;
  changes: ChangesFragment;
}

/** Shows what a dry run reported, and makes the same call for real on request. */
export function Preview({ action, change, changes, onClose }: Proposal & { onClose: () => void }) {
  const client = useApolloClient();
  const [, navigate] = useLocation();
  const [isBusy, setBusy] = useState(false);
  const [error, setError] = useState<unknown>();

  async function apply() {
    setBusy(true);
    const { data, error } = await change(client, false);
    setBusy(false);
    setError(error);
    if (data?.result) navigate("/access-profiles");
  }

  const { added, removed, roleChanged, sample } = changes;
  const unlisted = added + removed + roleChanged - sample.length;
  return (
    <Dialog
      title="What this does to memberships"
      action={action}
      disabled={isBusy}
      error={error}
      onSubmit={apply}
      onClose={onClose}
    >
      <p className="figures">
        <span>
          <b>{added}</b> to begin
        </span>{" "}
        <span>
          <b>{removed}</b> to end
        </span>{" "}
        <span>
          <b>{roleChanged}</b> to change role
        </span>
      </p>
      <ul className="list">
        {sample.map(({ user, project, before, after }) => (
          <li key={user.id + project.id}>
            <span className="grow">
              <strong>{nameOf(user)}</strong> <small>{project.name}</small>
            </span>{" "}
            <span className="badge" data-status={after ? "PERMANENT" : "BLOCKED"}>
              {!after ? "Leaves" : before ? `${ROLES[before]} → ${ROLES[after]}` : `Joins as ${ROLES[after]}`}
            </span>
          </li>
        ))}
      </ul>
      {unlisted > 0 && <p className="muted">And {unlisted} more.</p>}
    </Dialog>
  );
}

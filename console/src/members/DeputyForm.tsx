import { useMutation } from "@apollo/client/react";
import { useState } from "react";
import { Refused } from "../api/errors";
import { graphql } from "../gql";
import type { MemberFragment } from "../gql/graphql";
import { ActionDialog } from "../ui/ActionDialog";
import { SearchField } from "../ui/fields";
import { textOf } from "../ui/form";
import { nameOf } from "../ui/words";
import { useInvitable } from "./useInvitable";
import { WindowFields, windowOf } from "./WindowFields";

const INVITE_DEPUTY = graphql(`
  mutation InviteDeputy($input: InviteDeputyInput!) {
    inviteDeputy(input: $input) {
      profile {
        id
      }
    }
  }
`);

export function DeputyForm({ original, onClose }: { original: MemberFragment; onClose: () => void }) {
  const [search, setSearch] = useState("");
  const candidates = useInvitable(search).filter(({ userId }) => userId !== original.user.id);
  const [invite] = useMutation(INVITE_DEPUTY);
  const name = nameOf(original.user);

  async function submit(form: FormData) {
    const userId = textOf(form, "userId");
    if (!userId) return { error: new Refused("Look up who is to stand in, and choose them.") };
    return invite({ variables: { input: { profileId: original.id, userId, ...windowOf(form) } } });
  }

  return (
    <ActionDialog title={`Invite a deputy for ${name}`} action="Invite" onSubmit={submit} onClose={onClose}>
      {(error) => (
        <>
          <p className="muted">
            A deputy has the same role, up to coordinator, and only while {name} has access.
          </p>
          <SearchField
            label="Who stands in"
            placeholder="Three letters of a name or email"
            onSearch={setSearch}
          />
          {search.length > 2 && candidates.length === 0 && <small>Nobody in the organization matches.</small>}
          {candidates.map((user) => (
            <label key={user.userId} className="choice">
              <input type="radio" name="userId" value={user.userId} />
              <span>
                <strong>{nameOf(user)}</strong> <small>{user.email}</small>
              </span>
            </label>
          ))}
          <WindowFields hint="Leave both empty for as long as the profile lasts." error={error} />
        </>
      )}
    </ActionDialog>
  );
}

import { skipToken, useMutation, useQuery } from "@apollo/client/react";
import { useState } from "react";
import { graphql } from "../gql";
import type { ProjectRole } from "../gql/graphql";
import { Dialog } from "../ui/Dialog";
import { Field, SearchField, Select } from "../ui/fields";
import { instantOf, textOf } from "../ui/form";
import { nameOf, ROLES } from "../ui/words";

const INVITE = graphql(`
  mutation Invite($input: InviteUserInput!) {
    inviteUser(input: $input) {
      profile {
        id
      }
    }
  }
`);

const SUGGESTIONS = graphql(`
  query Suggestions($projectId: ID!, $search: String!) {
    project(id: $projectId) {
      id
      invitableUsers(search: $search) {
        email
        firstName
        lastName
      }
    }
  }
`);

export function InviteForm({ projectId, onClose }: { projectId: string; onClose: () => void }) {
  const [role, setRole] = useState<ProjectRole>("PROJECT_PARTICIPANT");
  const [search, setSearch] = useState("");
  // The server suggests nobody for fewer than three characters.
  const suggestions = useQuery(
    SUGGESTIONS,
    search.length < 3 ? skipToken : { variables: { projectId, search } },
  );
  const [invite, { loading, error }] = useMutation(INVITE, { refetchQueries: ["Members"] });

  async function submit(form: FormData) {
    const input = {
      projectId,
      role,
      email: textOf(form, "email"),
      accessStart: instantOf(form, "accessStart"),
      accessEnd: instantOf(form, "accessEnd"),
      remarks: textOf(form, "remarks"),
    };
    const { data } = await invite({ variables: { input } });
    if (data?.inviteUser) onClose();
  }

  return (
    <Dialog
      title="Invite someone"
      action="Invite"
      disabled={loading}
      error={error}
      onSubmit={submit}
      onClose={onClose}
    >
      <SearchField
        label="Email"
        name="email"
        type="email"
        list="invitable"
        autoComplete="off"
        required
        error={error}
        onSearch={setSearch}
      />
      <datalist id="invitable">
        {suggestions.data?.project?.invitableUsers?.map((user) => (
          <option key={user.email} value={user.email}>
            {nameOf(user)}
          </option>
        ))}
      </datalist>
      <Select label="Role" options={ROLES} value={role} onChange={setRole} />
      <div className="columns">
        <Field
          label="Access start"
          name="accessStart"
          type="datetime-local"
          max="9999-12-31T23:59"
          error={error}
        />
        <Field
          label="Access end"
          name="accessEnd"
          type="datetime-local"
          max="9999-12-31T23:59"
          error={error}
        />
      </div>
      <small>
        Leave both empty for permanent access. No email is sent: they find the invitation when they sign in.
      </small>
      <Field label="Remarks" name="remarks" error={error} />
    </Dialog>
  );
}

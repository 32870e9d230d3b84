import { useMutation } from "@apollo/client/react";
import { useLocation } from "wouter";
import { setSession } from "../api/session";
import { graphql } from "../gql";
import type { MyProfileFragment } from "../gql/graphql";
import { Dialog } from "../ui/Dialog";
import { textOf } from "../ui/form";
import { formatWindow, profileNameOf, ROLES } from "../ui/words";

const SELECT_PROFILE = graphql(`
  mutation SelectProfile($id: ID!) {
    selectProfile(input: { id: $id }) {
      secret
    }
  }
`);

interface Props {
  projectId: string;
  profiles: MyProfileFragment[];
  onClose: () => void;
}

export function ProfileChoice({ projectId, profiles, onClose }: Props) {
  const [select, { loading, error }] = useMutation(SELECT_PROFILE);
  const [, navigate] = useLocation();

  async function submit(form: FormData) {
    const { data } = await select({ variables: { id: textOf(form, "id") ?? "" } });
    if (!data?.selectProfile) return;
    // The old secret is revoked by now.
    setSession({ secret: data.selectProfile.secret, isPinned: true });
    navigate(`/projects/${projectId}`);
  }

  return (
    <Dialog
      title="Choose a profile"
      action="Continue"
      disabled={loading}
      error={error}
      onSubmit={submit}
      onClose={onClose}
    >
      <p className="muted">
        You will have that profile’s rights, in this project alone, until you sign in again.
      </p>
      {profiles.map((profile) => (
        <label key={profile.id} className="choice">
          <input type="radio" name="id" value={profile.id} required />
          <span>
            <strong>{ROLES[profile.role]}</strong>{" "}
            <small>
              {profileNameOf(profile)} · {profile.unit.name} · {formatWindow(profile)}
            </small>
          </span>
        </label>
      ))}
    </Dialog>
  );
}

import type { TermsFragment } from "../gql/graphql";
import { InstantField } from "../ui/fields";
import { instantOf } from "../ui/form";

export const windowOf = (form: FormData) => ({
  accessStart: instantOf(form, "accessStart"),
  accessEnd: instantOf(form, "accessEnd"),
});

interface Props {
  profile?: TermsFragment;
  hint?: string;
  error: unknown;
}

export function WindowFields({ profile, hint = "Leave both empty for permanent access.", error }: Props) {
  return (
    <div className="checks">
      <div className="columns">
        <InstantField label="Access start" name="accessStart" at={profile?.accessStart} error={error} />
        <InstantField label="Access end" name="accessEnd" at={profile?.accessEnd} error={error} />
      </div>
      <small>{hint}</small>
    </div>
  );
}

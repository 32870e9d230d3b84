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

const USUAL_HINT = "A date needs its time too. Leave both empty for permanent access.";

export function WindowFields({ profile, hint = USUAL_HINT, error }: Props) {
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

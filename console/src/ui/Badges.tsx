import type { TermsFragment } from "../gql/graphql";
import { INVITATIONS, STATUSES, TYPES } from "./words";

/** The status, then only what is out of the ordinary. */
export function Badges({ profile: { status, invitationStatus, type } }: { profile: TermsFragment }) {
  return (
    <span className="badges">
      <span className="badge" data-status={status}>
        {STATUSES[status]}
      </span>{" "}
      {invitationStatus !== "ACCEPTED" && (
        <span className="badge outline">{INVITATIONS[invitationStatus]}</span>
      )}{" "}
      {type !== "DEFAULT" && <span className="badge outline">{TYPES[type]}</span>}
    </span>
  );
}

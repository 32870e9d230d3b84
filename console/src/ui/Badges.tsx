import type { TermsFragment } from "../gql/graphql";
import { colourOf, INVITATIONS, STATUSES, TYPES } from "./words";

/** The status, then only what is out of the ordinary. */
export function Badges({ profile }: { profile: TermsFragment }) {
  const { state, status, invitationStatus, type } = profile;
  // "In progress" would read as access, which an invitation that is not accepted never gives.
  const isMisleading =
    invitationStatus !== "ACCEPTED" && (status === "IN_PROGRESS" || status === "PERMANENT");
  return (
    <span className="badges">
      {!isMisleading && (
        <span className="badge" data-status={colourOf(profile)}>
          {state === "ARCHIVED" ? "Archived" : STATUSES[status]}
        </span>
      )}{" "}
      {invitationStatus !== "ACCEPTED" && (
        <span className="badge outline">{INVITATIONS[invitationStatus]}</span>
      )}{" "}
      {type !== "DEFAULT" && <span className="badge outline">{TYPES[type]}</span>}
    </span>
  );
}

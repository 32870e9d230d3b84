import type { RequestStatus, UsageStatus } from "../gql/graphql";
import { REQUEST_STATUSES } from "./words";

/** Requests borrow the colours of profiles. */
const COLOURS: Record<RequestStatus, UsageStatus> = {
  PENDING: "UPCOMING",
  ACCEPTED: "PERMANENT",
  REJECTED: "BLOCKED",
  CANCELLED: "EXPIRED",
};

export function RequestBadge({ status }: { status: RequestStatus }) {
  return (
    <span className="badge" data-status={COLOURS[status]}>
      {REQUEST_STATUSES[status]}
    </span>
  );
}

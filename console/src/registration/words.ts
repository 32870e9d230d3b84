import type { PeriodFragment, RequestFragment, RequestStatus } from "../gql/graphql";
import { count } from "../ui/words";

export const REQUEST_STATUSES: Record<RequestStatus, string> = {
  PENDING: "Waiting",
  ACCEPTED: "Accepted",
  REJECTED: "Turned down",
  CANCELLED: "Withdrawn",
};

export const applicantOf = ({ firstName, lastName }: RequestFragment) => `${firstName} ${lastName}`;

export const placesOf = ({ placesLeft }: PeriodFragment) =>
  typeof placesLeft === "number" ? `${count(placesLeft, "place")} left` : "No limit on places";

import type {
  InvitationStatus,
  PersonFragment,
  ProfileType,
  ProjectRole,
  TermsFragment,
  UsageStatus,
} from "../gql/graphql";

// Keyed by the generated enums, so a value added to the schema fails the build until it has a label.

export const ROLES: Record<ProjectRole, string> = {
  PROJECT_ADMIN: "Admin",
  PROJECT_COORDINATOR: "Coordinator",
  PROJECT_PARTICIPANT: "Participant",
};

export const STATUSES: Record<UsageStatus, string> = {
  PERMANENT: "Permanent",
  IN_PROGRESS: "In progress",
  UPCOMING: "Upcoming",
  EXPIRED: "Expired",
  BLOCKED: "Blocked",
};

export const INVITATIONS: Record<InvitationStatus, string> = {
  INVITED: "Invited",
  ACCEPTED: "Accepted",
  REJECTED: "Declined",
};

export const TYPES: Record<ProfileType, string> = { DEFAULT: "Regular", SUPPORT: "Support" };

export const nameOf = (user: Pick<PersonFragment, "firstName" | "lastName" | "email">) =>
  [user.firstName, user.lastName].filter(Boolean).join(" ") || user.email;

export const count = (n: number, noun: string) => `${n} ${noun}${n === 1 ? "" : "s"}`;

const day = new Intl.DateTimeFormat(undefined, { dateStyle: "medium" });
const instant = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

export function formatWindow(
  { accessStart, accessEnd }: Pick<TermsFragment, "accessStart" | "accessEnd">,
  withTime = false,
) {
  const format = withTime ? instant : day;
  if (accessStart && accessEnd) return format.formatRange(new Date(accessStart), new Date(accessEnd));
  if (accessStart) return `From ${format.format(new Date(accessStart))}`;
  if (accessEnd) return `Until ${format.format(new Date(accessEnd))}`;
  return "No time limit";
}

export const formatDay = (at: string) => day.format(new Date(at));

export const formatInstant = (at: string) => instant.format(new Date(at));

/** A name that the server generated, such as "Profile 04D83F0E2B", tells a person nothing. */
export const profileNameOf = ({ name, role }: { name: string; role: ProjectRole }) =>
  /^Profile [\dA-F]{10}$/.test(name) ? `${ROLES[role]} profile` : name;

/** The status whose colour a profile takes. An archived one is over, and needs no alarm. */
export const colourOf = ({ state, status }: TermsFragment) => (state === "ARCHIVED" ? "EXPIRED" : status);

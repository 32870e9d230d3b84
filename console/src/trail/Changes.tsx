import { Fragment } from "react";
import type { FieldChange, TrailEventFragment } from "../gql/graphql";
import { formatInstant, INVITATIONS, ROLES } from "../ui/words";
import { Names } from "./Name";
import { spelledOut } from "./sentences";

const LABELS: Record<string, string> = {
  accessStart: "from",
  accessEnd: "until",
  invitationStatus: "invitation",
  deputyForId: "stands in for",
  userIds: "people",
  affectedUserIds: "applied to",
  isEnabled: "on",
  isDefault: "default",
  externalId: "external id",
  color: "colour",
  url: "address",
};

const VALUES = new Map(
  Object.entries({ ...ROLES, ...INVITATIONS, DISABLED: "Blocked", SCIM: "SCIM", true: "yes", false: "no" }),
);

/** The sentence has said these already. */
const SAID = ["userId", "projectId", "type", "password", "passwordCode", "secret", "secrets", "isDisabled"];
const STATES = ["state", "status", "invitationStatus"];
/** Of a thing that is made or deleted, every field is listed. These few are worth reading. */
const TELLING = /^(role|access(Start|End)|applicationRoles|scopes|permissions|\w+Ids|direction|message)$/;
const CHOICES = /^(role|state|status|invitationStatus|direction|options|scopes|impliedBy|is[A-Z]\w+)$/;
const INSTANTS = /^(at|\w+At|access(Start|End))$/;
/** For these, `before` is what left the set and `after` what joined it. */
const SETS = /^(\w+Ids|permissions)$/;

const capitalized = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

function Value({ field, text }: { field: string; text: string }) {
  const items = text.split(/[, ]/);
  if (INSTANTS.test(field)) return formatInstant(text);
  if (CHOICES.test(field))
    return items.map((item) => VALUES.get(item) ?? capitalized(spelledOut(item))).join(", ");
  if (field === "permissions") return items.join(", ");
  if (!/Ids?$/.test(field) || field === "externalId") return text;
  return <Names ids={items} most={3} />;
}

function Change({ change: { field, before, after }, isWhole }: { change: FieldChange; isWhole: boolean }) {
  const label = capitalized(LABELS[field] ?? spelledOut(field.replace(/Id(s?)$/, "$1")));
  const [old, now] = [before, after].map((text) => text && <Value field={field} text={text} />);
  if (!old && !now) return `${label} changed`;
  if (isWhole)
    return (
      <>
        {label}: {now || old}
      </>
    );
  if (SETS.test(field))
    return (
      <>
        {label}: {now && <>added {now}</>}
        {now && old && "; "}
        {old && <>removed {old}</>}
      </>
    );
  return (
    <>
      {label}: {old || "none"} → {now || "none"}
    </>
  );
}

/** Whether the event lists a whole thing, as it came or went. Only then are these fields among its changes. */
const isAboutWhole = ({ action, changes }: TrailEventFragment) =>
  /^(create|delete)|(Created|Deleted)$/.test(action) ||
  changes.some(
    ({ field, before, after }) => ["userId", "slug", "state", "name"].includes(field) && !before !== !after,
  );

export function Changes({ event }: { event: TrailEventFragment }) {
  const isWhole = isAboutWhole(event);
  const saysState = /^(block|unblock|archive|accept|reject|cancel)/.test(event.action);
  const shown = event.changes.filter(({ field, before, after }) =>
    isWhole
      ? TELLING.test(field) && (after ?? before) !== "USER"
      : !SAID.includes(field) && !(saysState && STATES.includes(field)),
  );
  if (shown.length === 0) return null;
  return (
    <small>
      {shown.map((change, place) => (
        <Fragment key={change.field}>
          {place > 0 && " · "}
          <Change change={change} isWhole={isWhole} />
        </Fragment>
      ))}
    </small>
  );
}

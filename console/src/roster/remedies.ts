import { respell } from "../api/errors";
import type { ImportReportFragment, RosterField } from "../gql/graphql";

export const FIELDS: Record<RosterField, string> = {
  EMAIL: "Email",
  FIRST_NAME: "First name",
  LAST_NAME: "Last name",
  FULL_NAME: "Full name",
  PROJECT: "Project",
  ROLE: "Role",
  ACCESS_START: "Access start",
  ACCESS_END: "Access end",
  STATUS: "Status",
  IGNORE: "Ignore it",
};

const MAPPING = /(give )?`columns: \[\{heading: "(?:[^"\\]|\\.)*", field: (\w+)\}\]`/g;

/** The server words its remedies as API inputs. Here they are the controls above. */
export const reword = (message: string) =>
  respell(
    message
      .replace(/Or name that column with .*/, "Or give that column’s heading above.")
      .replace(
        MAPPING,
        (_, verb: string | undefined, field: RosterField) => `${verb ? "choose " : ""}“${FIELDS[field]}”`,
      )
      .replace(/give `(dateOrder|encoding)` \(.*?\)/, "choose under “Dates and encoding”"),
  );

/** The server reports a column that it has doubts about as ignored, and yet wants to be told. */
export const isInDoubt = (label: string, { problems }: ImportReportFragment) =>
  problems.some(({ message }) => message.includes(`{heading: ${JSON.stringify(label)}, field: IGNORE}`));

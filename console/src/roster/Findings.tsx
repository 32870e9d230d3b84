import type { ImportReportFragment } from "../gql/graphql";
import { reword } from "./remedies";

const MOST_SHOWN = 50;

interface Props {
  title: string;
  className: "refusal" | "notice";
  findings: ImportReportFragment["problems"];
}

/** A file's problems or warnings. */
export function Findings({ title, className, findings }: Props) {
  if (findings.length === 0) return null;
  return (
    <div className={`findings ${className}`} role="group" aria-label={title} tabIndex={0}>
      <strong>{title}</strong>
      <ul>
        {findings.slice(0, MOST_SHOWN).map(({ line, message }, index) => (
          <li key={index}>
            Line {line}: {reword(message)}
          </li>
        ))}
        {findings.length > MOST_SHOWN && <li>And {findings.length - MOST_SHOWN} more.</li>}
      </ul>
    </div>
  );
}

import { useApolloClient } from "@apollo/client/react";
import { useRef, useState } from "react";
import { useAction } from "../api/useAction";
import type { ImportReportFragment } from "../gql/graphql";
import { Refusal } from "../ui/Refusal";
import { count } from "../ui/words";
import { Columns } from "./Columns";
import { Findings } from "./Findings";
import { upload, type Reading, type Target } from "./upload";

interface Props {
  target: Target;
  /** Called once the file is in. */
  onDone: (report: ImportReportFragment) => void;
}

interface Preview {
  of: Reading;
  report?: ImportReportFragment;
  error?: unknown;
}

/** Takes a file, shows what importing it would do, and then does it. */
export function Import({ target, onDone }: Props) {
  const client = useApolloClient();
  const [reading, setReading] = useState<Reading>();
  const [preview, setPreview] = useState<Preview>();
  const latest = useRef<Reading>(undefined);
  const importing = useAction();
  const noun = "projectId" in target ? "invitation" : "user";

  async function read(next: Reading) {
    latest.current = next;
    setReading(next);
    const result = await upload(client, target, next, true);
    if (latest.current === next) setPreview({ of: next, ...result });
  }

  async function commit(of: Reading) {
    const { report, error } = await upload(client, target, of, false);
    // Something may have changed since the preview.
    if (report?.problems.length) setPreview({ of, report });
    else if (report) onDone(report);
    return { error };
  }

  const report = preview?.of.file === reading?.file ? preview?.report : undefined;
  const isReading = preview?.of !== reading;
  return (
    <div className="stack">
      <label className="dropzone">
        <strong>{reading?.file.name ?? "Drop a file here, or choose one"}</strong>
        <small>
          {reading ? "Drop or choose another file" : "CSV, Excel or OpenDocument, with a column of emails"}
        </small>
        <input
          type="file"
          accept=".csv,.tsv,.txt,.xlsx,.ods"
          onChange={({ target: input }) => {
            const file = input.files?.[0];
            if (file) void read({ file });
            // So that the same file can be chosen again once it is mended.
            input.value = "";
          }}
        />
      </label>
      {reading && report && (
        <>
          <Columns report={report} reading={reading} onChange={(next) => void read(next)} />
          <Findings title="To mend first" className="refusal" findings={report.problems} />
          <Findings title="Worth knowing" className="notice" findings={report.warnings} />
        </>
      )}
      <Refusal error={preview?.error ?? importing.error} />
      {reading && (
        <div className="row">
          <p className="lead" role="status">
            {isReading ? "Reading the file…" : report && summarize(report, noun)}
          </p>
          <button
            type="button"
            className="primary"
            disabled={isReading || importing.isBusy || !report || report.problems.length > 0}
            onClick={() => void importing.run(() => commit(reading))}
          >
            Import
          </button>
        </div>
      )}
    </div>
  );
}

function summarize({ created, unchanged, problems }: ImportReportFragment, noun: string) {
  if (problems.length > 0) return `${count(problems.length, "problem")}. A file goes in whole or not at all.`;
  return `This makes ${count(created, noun)}.${unchanged ? ` Already there: ${unchanged}.` : ""}`;
}

import { inWords } from "../api/errors";

export function Refusal({ error }: { error: unknown }) {
  return error ? (
    <p className="refusal" role="alert">
      {inWords(error)}
    </p>
  ) : null;
}

/** Stands in for data that has not come. */
export function Pending({ error }: { error: unknown }) {
  return error ? (
    <Refusal error={error} />
  ) : (
    <p className="empty" role="status">
      Loading…
    </p>
  );
}

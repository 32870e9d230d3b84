import { useAnnouncement } from "../ui/announce";

/** Always there, since screen readers ignore a live region that arrives with its text. */
export function Toast() {
  return (
    <p className="toast" aria-live="polite">
      {useAnnouncement()}
    </p>
  );
}

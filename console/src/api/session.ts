import { useSyncExternalStore } from "react";

interface Session {
  secret?: string;
  /** The secret came from `selectProfile`, and holds that one profile's rights. */
  isPinned?: boolean;
  /** The server stopped accepting the last secret. */
  hasLapsed?: boolean;
}

// sessionStorage survives a reload and goes with the tab.
const KEY = "tenure.session";
let session = JSON.parse(sessionStorage.getItem(KEY) ?? "{}") as Session;
const listeners = new Set<() => void>();

export function setSession(next: Session) {
  session = next;
  sessionStorage.setItem(KEY, JSON.stringify(next));
  listeners.forEach((listener) => listener());
}

/** Takes the refused secret, because a late answer to an old one must not end a newer session. */
export function lapse(secret: string) {
  if (session.secret === secret) setSession({ hasLapsed: true });
}

function subscribe(listener: () => void) {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export const useSession = () => useSyncExternalStore(subscribe, () => session);

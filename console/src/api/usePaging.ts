import { useState } from "react";

export type Paging = ReturnType<typeof usePaging>;

/** Cursor paging that starts over when the filter changes. */
export function usePaging(size: number, filter?: unknown) {
  const key = JSON.stringify(filter);
  const [trail, setTrail] = useState({ key, cursors: [] as string[] });
  if (trail.key !== key) setTrail({ key, cursors: [] });
  const { cursors } = trail;
  return {
    variables: { first: size, after: cursors.at(-1) },
    page: cursors.length + 1,
    next: (cursor: string) => setTrail({ key, cursors: [...cursors, cursor] }),
    previous: () => setTrail({ key, cursors: cursors.slice(0, -1) }),
  };
}

import type { ReactNode } from "react";
import type { Paging } from "../api/usePaging";
import type { PageFragment } from "../gql/graphql";
import { Pager } from "./Pager";
import { Pending, Refusal } from "./Refusal";

interface Props<T> {
  label: string;
  list: { nodes: T[]; pageInfo: PageFragment } | null | undefined;
  paging: Paging;
  error: unknown;
  empty: ReactNode;
  children: (item: T) => ReactNode;
}

/** One page of a connection, as a list. */
export function Paged<T>({ label, list, paging, error, empty, children }: Props<T>) {
  if (!list) return <Pending error={error} />;
  if (list.nodes.length === 0 && paging.page === 1) return empty;
  return (
    <>
      <Refusal error={error} />
      <ul className="list">{list.nodes.map(children)}</ul>
      <Pager label={label} paging={paging} pageInfo={list.pageInfo} />
    </>
  );
}

import { useQuery } from "@apollo/client/react";
import { useState } from "react";
import { usePaging } from "../api/usePaging";
import { graphql } from "../gql";
import type { RequestStatus } from "../gql/graphql";
import { Empty } from "../ui/Empty";
import { SearchField, Select } from "../ui/fields";
import { Paged } from "../ui/Paged";
import { Section } from "../ui/Section";
import { formatDay, nameOf } from "../ui/words";
import { RequestActions } from "./RequestActions";
import { RequestBadge } from "./RequestBadge";
import { applicantOf, REQUEST_STATUSES } from "./words";

const REQUESTS = graphql(`
  query Requests(
    $projectId: ID!
    $search: String
    $statuses: [RequestStatus!]
    $first: Int!
    $after: String
  ) {
    project(id: $projectId) {
      id
      registrationRequests(search: $search, statuses: $statuses, first: $first, after: $after) {
        nodes {
          ...Request
          requester {
            ...Person
          }
        }
        pageInfo {
          ...Page
        }
      }
    }
  }
`);

export function Requests({ projectId }: { projectId: string }) {
  const [search, setSearch] = useState("");
  const [status, setStatus] = useState<RequestStatus | "">("");
  const filter = { search, statuses: status ? [status] : [] };
  const paging = usePaging(10, filter);
  const { data, error } = useQuery(REQUESTS, { variables: { projectId, ...filter, ...paging.variables } });
  const empty = (
    <Empty
      text={
        search || status
          ? "No request matches. Try fewer filters."
          : "None yet. While a period is open, people find it under “Browse open projects”."
      }
    />
  );
  return (
    <Section title="Requests">
      <div className="filters" role="search">
        <SearchField label="Search" placeholder="Name" onSearch={setSearch} />
        <Select
          label="Status"
          options={{ "": "Any", ...REQUEST_STATUSES }}
          value={status}
          onChange={setStatus}
        />
      </div>
      <Paged
        label="requests"
        list={data?.project?.registrationRequests}
        paging={paging}
        error={error}
        empty={empty}
      >
        {(request) => {
          const sender = request.requester ? nameOf(request.requester) : "a deleted user";
          return (
            <li key={request.id}>
              <div className="lead">
                <strong>{applicantOf(request)}</strong> <RequestBadge status={request.status} />
                <small>
                  {request.birthday && `Born ${formatDay(`${request.birthday}T12:00`)} · `}
                  {request.period.name} · Sent by {sender}, {formatDay(request.createdAt)}
                </small>
                {request.message && <q>{request.message}</q>}
              </div>
              <RequestActions request={request} sender={sender} />
            </li>
          );
        }}
      </Paged>
    </Section>
  );
}

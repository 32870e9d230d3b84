import { useMutation, useQuery } from "@apollo/client/react";
import { usePaging } from "../api/usePaging";
import { graphql } from "../gql";
import { Confirm } from "../ui/Confirm";
import { Empty } from "../ui/Empty";
import { Opener } from "../ui/Opener";
import { Paged } from "../ui/Paged";
import { Section } from "../ui/Section";
import { formatDay } from "../ui/words";
import { RequestBadge } from "./RequestBadge";
import { applicantOf } from "./words";

const MY_REQUESTS = graphql(`
  query MyRequests($first: Int!, $after: String) {
    viewer {
      registrationRequests(first: $first, after: $after) {
        nodes {
          ...Request
          project {
            id
            name
          }
        }
        pageInfo {
          ...Page
        }
      }
    }
  }
`);

const WITHDRAW = graphql(`
  mutation WithdrawRequest($id: ID!) {
    cancelRegistrationRequest(input: { id: $id }) {
      request {
        id
      }
    }
  }
`);

export function MyRequests() {
  const paging = usePaging(10);
  const { data, error } = useQuery(MY_REQUESTS, { variables: paging.variables });
  const [withdraw] = useMutation(WITHDRAW);
  const empty = <Empty text="Ask for a place above, and follow the answer here." />;
  return (
    <Section title="My requests">
      <Paged
        label="my requests"
        list={data?.viewer?.registrationRequests}
        paging={paging}
        error={error}
        empty={empty}
      >
        {(request) => (
          <li key={request.id}>
            <div className="lead">
              <strong>{applicantOf(request)}</strong> <RequestBadge status={request.status} />
              <small>
                {request.project.name} · {request.period.name} · Sent {formatDay(request.createdAt)}
              </small>
            </div>
            {request.status === "PENDING" && (
              <Opener label="Withdraw" className="quiet danger">
                {(close) => (
                  <Confirm
                    title={`Withdraw the request for ${applicantOf(request)}?`}
                    action="Withdraw"
                    onConfirm={() => withdraw({ variables: { id: request.id } })}
                    onClose={close}
                  >
                    <p>It can no longer be accepted. You can send a new one while the period is open.</p>
                  </Confirm>
                )}
              </Opener>
            )}
          </li>
        )}
      </Paged>
    </Section>
  );
}

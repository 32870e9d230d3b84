import { useQuery } from "@apollo/client/react";
import { useState } from "react";
import { usePaging } from "../api/usePaging";
import { graphql } from "../gql";
import type { ProfileFilter } from "../gql/graphql";
import { Badges } from "../ui/Badges";
import { Pager } from "../ui/Pager";
import { ProfileFilters } from "../ui/ProfileFilters";
import { Pending, Refusal } from "../ui/Refusal";
import { count, formatWindow, ROLES } from "../ui/words";

const HISTORY = graphql(`
  query History($filter: ProfileFilter, $first: Int!, $after: String) {
    viewer {
      profileHistory(filter: $filter, first: $first, after: $after) {
        totalCount
        nodes {
          ...Terms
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

export function History({ withType }: { withType: boolean }) {
  const [filter, setFilter] = useState<ProfileFilter>({});
  const paging = usePaging(10, filter);
  const { data, previousData, error } = useQuery(HISTORY, { variables: { filter, ...paging.variables } });
  const history = (data ?? previousData)?.viewer?.profileHistory;
  return (
    <>
      <title>My history · Tenure</title>
      <h1>My history</h1>
      <div className="card stack">
        <ProfileFilters filter={filter} setFilter={setFilter} searchHint="Project name" withType={withType} />
        {history ? (
          <>
            <Refusal error={error} />
            <div className="scroll" role="group" aria-label="Profiles" tabIndex={0}>
              <table>
                <thead>
                  <tr>
                    <th>Project</th>
                    <th>Role</th>
                    <th>Status</th>
                    <th>Access window</th>
                  </tr>
                </thead>
                <tbody>
                  {history.nodes.map((profile) => (
                    <tr key={profile.id}>
                      <th scope="row">
                        <strong>{profile.project.name}</strong>
                      </th>
                      <td>{ROLES[profile.role]}</td>
                      <td>
                        <Badges profile={profile} />
                      </td>
                      <td className="muted">{formatWindow(profile, true)}</td>
                    </tr>
                  ))}
                </tbody>
              </table>
            </div>
            <div className="row">
              <p className="muted grow" role="status">
                {count(history.totalCount, "profile")}
              </p>
              <Pager label="history" paging={paging} pageInfo={history.pageInfo} isStale={!data} />
            </div>
          </>
        ) : (
          <Pending error={error} />
        )}
      </div>
    </>
  );
}

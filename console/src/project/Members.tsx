import { useQuery } from "@apollo/client/react";
import { useState } from "react";
import { usePaging } from "../api/usePaging";
import { useProfileChanges } from "../api/useProfileChanges";
import { graphql } from "../gql";
import type { ProfileFilter, ProjectAccessFragment } from "../gql/graphql";
import { Pager } from "../ui/Pager";
import { ProfileFilters } from "../ui/ProfileFilters";
import { Pending, Refusal } from "../ui/Refusal";
import { count } from "../ui/words";
import { can } from "./access";
import { InviteForm } from "./InviteForm";
import { MemberTable } from "./MemberTable";

const MEMBERS = graphql(`
  query Members($projectId: ID!, $filter: ProfileFilter, $first: Int!, $after: String) {
    project(id: $projectId) {
      id
      profiles(filter: $filter, first: $first, after: $after) {
        totalCount
        nodes {
          ...Member
        }
        pageInfo {
          ...Page
        }
      }
    }
  }
`);

export function Members({ projectId, access }: { projectId: string; access: ProjectAccessFragment }) {
  const [filter, setFilter] = useState<ProfileFilter>({});
  const [isInviting, setInviting] = useState(false);
  const paging = usePaging(10, filter);
  const { data, previousData, error } = useQuery(MEMBERS, {
    variables: { projectId, filter, ...paging.variables },
  });
  useProfileChanges(projectId);

  // The old rows stay until the new ones come, so the table does not jump.
  const members = (data ?? previousData)?.project?.profiles;
  return (
    <section className="card stack" aria-labelledby="members">
      <div className="row">
        <h2 id="members" className="grow">
          Members
        </h2>
        {can(access, "CREATE", "PROFILE") && (
          <button className="primary" onClick={() => setInviting(true)}>
            Invite someone
          </button>
        )}
      </div>
      <ProfileFilters filter={filter} setFilter={setFilter} searchHint="Name or email" />
      {members ? (
        <>
          <Refusal error={error} />
          <MemberTable members={members.nodes} access={access} />
          <div className="row">
            <p className="muted grow" role="status">
              {count(members.totalCount, "profile")}
            </p>
            <Pager label="members" paging={paging} pageInfo={members.pageInfo} isStale={!data} />
          </div>
        </>
      ) : (
        <Pending error={error} />
      )}
      {isInviting && <InviteForm projectId={projectId} onClose={() => setInviting(false)} />}
    </section>
  );
}

import { useApolloClient } from "@apollo/client/react";
import { useState } from "react";
import { graphql } from "../gql";
import type { MemberFragment, ProjectAccessFragment } from "../gql/graphql";
import { Badges } from "../ui/Badges";
import { Person } from "../ui/Person";
import { Refusal } from "../ui/Refusal";
import { nameOf, ROLES } from "../ui/words";
import { can } from "./access";
import { useScale } from "./scale";
import { Axis, Window } from "./Timeline";

graphql(`
  fragment Member on Profile {
    ...Terms
    state
    unit {
      id
      name
      parent {
        id
      }
    }
    deputyFor {
      id
      user {
        ...Person
      }
    }
    user {
      ...Person
    }
  }
`);

const BLOCK = graphql(`
  mutation Block($id: ID!) {
    blockProfile(input: { id: $id }) {
      profile {
        ...Member
      }
    }
  }
`);

const UNBLOCK = graphql(`
  mutation Unblock($id: ID!) {
    unblockProfile(input: { id: $id }) {
      profile {
        ...Member
      }
    }
  }
`);

/** The root unit is the default, and goes without saying. */
function mandateOf({ deputyFor, unit }: MemberFragment) {
  if (deputyFor) return `Deputy for ${nameOf(deputyFor.user)}`;
  return unit.parent && unit.name;
}

export function MemberTable({
  members,
  access,
}: {
  members: MemberFragment[];
  access: ProjectAccessFragment;
}) {
  const client = useApolloClient();
  const scale = useScale(members);
  const [error, setError] = useState<unknown>();

  async function toggle({ id, state }: MemberFragment) {
    const variables = { id };
    const result = await (state === "ACTIVE"
      ? client.mutate({ mutation: BLOCK, variables })
      : client.mutate({ mutation: UNBLOCK, variables }));
    setError(result.error);
  }

  function actionFor({ state, type }: MemberFragment) {
    if (state === "ACTIVE" && type !== "SUPPORT" && can(access, "DISABLE", "PROFILE")) return "Block";
    if (state === "DISABLED" && can(access, "ENABLE", "PROFILE")) return "Unblock";
  }

  if (members.length === 0) return <p className="empty">Nobody matches.</p>;
  return (
    <>
      <Refusal error={error} />
      <div className="scroll">
        <table className="members">
          <thead>
            <tr>
              <th>Member</th>
              <th>Role</th>
              <th>Status</th>
              <th className="timeline">
                <span className="sr-only">Access window</span>
                <Axis scale={scale} />
              </th>
              <th>
                <span className="sr-only">Actions</span>
              </th>
            </tr>
          </thead>
          <tbody>
            {members.map((member) => {
              const action = actionFor(member);
              return (
                <tr key={member.id}>
                  <th scope="row">
                    <Person user={member.user} />
                  </th>
                  <td>
                    {ROLES[member.role]} <small>{mandateOf(member)}</small>
                  </td>
                  <td>
                    <Badges profile={member} />
                  </td>
                  <td className="timeline">
                    <Window profile={member} scale={scale} />
                  </td>
                  <td className="actions">
                    {action && (
                      <button
                        className="quiet"
                        aria-label={`${action} ${nameOf(member.user)}`}
                        onClick={() => void toggle(member)}
                      >
                        {action}
                      </button>
                    )}
                  </td>
                </tr>
              );
            })}
          </tbody>
        </table>
      </div>
    </>
  );
}

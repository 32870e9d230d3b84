import type { ApolloClient } from "@apollo/client";
import { graphql } from "../../gql";
import type { AdminAdminshipFragment } from "../../gql/graphql";

const HOLDINGS = graphql(`
  query AdminHoldings($id: ID!) {
    user(id: $id) {
      id
      active: profiles(filter: { isActive: true }) {
        totalCount
      }
      adminships: profiles(filter: { isActive: true, roles: [PROJECT_ADMIN], types: [DEFAULT] }) {
        nodes {
          ...AdminAdminship
        }
      }
      accessProfiles {
        totalCount
      }
      tokens {
        totalCount
      }
      signIns {
        totalCount
      }
    }
    invitations: profiles(
      filter: {
        invitedById: $id
        invitationStatuses: [INVITED]
        statuses: [PERMANENT, UPCOMING, IN_PROGRESS]
      }
    ) {
      totalCount
    }
  }

  fragment AdminAdminship on Profile {
    id
    accessEnd
    user {
      id
    }
    project {
      id
    }
    deputyFor {
      id
    }
    accessProfiles {
      id
    }
  }
`);

const ADMINS = graphql(`
  query AdminProjectAdmins($projectId: ID!) {
    profiles(
      filter: { projectId: $projectId, isActive: true, roles: [PROJECT_ADMIN], types: [DEFAULT] }
      first: 50
    ) {
      nodes {
        ...AdminAdminship
      }
      pageInfo {
        ...Page
      }
    }
  }
`);

const isPermanent = ({ accessEnd, deputyFor, accessProfiles }: AdminAdminshipFragment) =>
  !accessEnd && !deputyFor && !accessProfiles?.length;

async function isOnlyAdmin(client: ApolloClient, userId: string, projectId: string) {
  const { data } = await client.query({ query: ADMINS, variables: { projectId }, errorPolicy: "none" });
  const { nodes, pageInfo } = data.profiles!;
  return !pageInfo.hasNextPage && nodes.filter(isPermanent).every(({ user }) => user.id === userId);
}

/**
 * What a person holds. `orphanedIds` is a forecast from their newest projects.
 * If it misses one, the server's refusal names them all.
 */
export async function loadHoldings(client: ApolloClient, id: string) {
  const { data } = await client.query({ query: HOLDINGS, variables: { id }, errorPolicy: "none" });
  const { user, invitations } = data;
  const ledIds = [...new Set(user?.adminships?.nodes.filter(isPermanent).map(({ project }) => project.id))];
  const isAlone = await Promise.all(ledIds.map((projectId) => isOnlyAdmin(client, id, projectId)));
  return {
    counts: {
      "project role": user?.active?.totalCount ?? 0,
      "access profile": user?.accessProfiles?.totalCount ?? 0,
      token: user?.tokens?.totalCount ?? 0,
      "sign-in": user?.signIns?.totalCount ?? 0,
    },
    openInvitations: invitations?.totalCount ?? 0,
    orphanedIds: ledIds.filter((_, place) => isAlone[place]),
  };
}

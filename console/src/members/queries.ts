import { graphql } from "../gql";

/** Serves a page of the table and, with `userId` in the filter, all that one person holds. */
export const MEMBERS = graphql(`
  query Members(
    $projectId: ID!
    $filter: ProfileFilter
    $orderBy: ProfileOrder
    $first: Int!
    $after: String
  ) {
    project(id: $projectId) {
      id
      profiles(filter: $filter, orderBy: $orderBy, first: $first, after: $after) {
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

  fragment Member on Profile {
    ...Terms
    name
    applicationRoles {
      id
      key
      name
      impliedBy
    }
    assignedApplicationRoles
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

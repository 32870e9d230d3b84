import { graphql } from "../gql";

graphql(`
  fragment Person on User {
    id
    email
    firstName
    lastName
  }
`);

graphql(`
  fragment Terms on Profile {
    id
    type
    role
    state
    status
    invitationStatus
    accessStart
    accessEnd
  }
`);

graphql(`
  fragment Page on PageInfo {
    hasNextPage
    endCursor
  }
`);

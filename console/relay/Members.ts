// Compiled, never run: relay-compiler refuses it unless `node` and the connections follow Relay's rules.
declare function graphql(document: TemplateStringsArray): unknown;

export const members = graphql`
  fragment Members_project on Project
  @refetchable(queryName: "MembersPaginationQuery")
  @argumentDefinitions(
    first: { type: "Int", defaultValue: 20 }
    after: { type: "String" }
    filter: { type: "ProfileFilter" }
  ) {
    profiles(first: $first, after: $after, filter: $filter) @connection(key: "Members_profiles") {
      totalCount
      edges {
        node {
          id
          role
          status
          user {
            email
          }
        }
      }
    }
  }
`;

import { useQuery } from "@apollo/client/react";
import { Redirect } from "wouter";
import { graphql } from "../gql";
import { Pending } from "../ui/Refusal";

const HOLDINGS = graphql(`
  query Holdings {
    viewer {
      activeProfiles {
        totalCount
      }
      invitations {
        totalCount
      }
    }
  }
`);

/** After signing in, an admin with nothing of their own starts with the organization. */
export function Welcome() {
  const { data, loading } = useQuery(HOLDINGS, { fetchPolicy: "no-cache" });
  if (loading) return <Pending error={undefined} />;
  const hasNothing =
    data?.viewer?.activeProfiles?.totalCount === 0 && data.viewer.invitations?.totalCount === 0;
  return <Redirect href={hasNothing ? "/admin" : "/"} replace />;
}

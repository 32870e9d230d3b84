import { useQuery } from "@apollo/client/react";
import { Fragment } from "react";
import { graphql } from "../gql";
import type { TrailNameQuery } from "../gql/graphql";
import { nameOf } from "../ui/words";

const NAME = graphql(`
  query TrailName($id: ID!) {
    node(id: $id) {
      id
      ... on User {
        ...Person
      }
      ... on Profile {
        user {
          ...Person
        }
      }
      ... on Participant {
        given: firstName
        family: lastName
      }
      ... on RegistrationRequest {
        given: firstName
        family: lastName
      }
      ... on Organization {
        name
      }
      ... on Unit {
        name
      }
      ... on Project {
        name
      }
      ... on AccessProfile {
        name
      }
      ... on ApplicationRole {
        name
      }
      ... on ServiceAccount {
        name
      }
      ... on Token {
        name
      }
      ... on Group {
        name
      }
      ... on Activity {
        name
      }
      ... on RegistrationPeriod {
        name
      }
      ... on Webhook {
        name: url
      }
      ... on Vehicle {
        name: licensePlate
      }
      ... on Alert {
        name: title
      }
    }
  }
`);

function labelOf(node: NonNullable<TrailNameQuery["node"]>) {
  if ("name" in node) return node.name;
  if ("email" in node) return nameOf(node);
  if ("user" in node) return `a profile of ${nameOf(node.user)}`;
  if ("given" in node) return `${node.given} ${node.family}`;
  return `a ${node.__typename?.toLowerCase()}`;
}

/** Events hold ids. This is what one is called today or, once it is gone, `fallback`. */
export function Name({ id, fallback }: { id: string; fallback?: string }) {
  const { data, loading } = useQuery(NAME, { variables: { id }, fetchPolicy: "cache-first" });
  if (data?.node) return labelOf(data.node);
  return fallback ?? (loading ? "…" : "(since removed)");
}

export function Names({ ids, most }: { ids: string[]; most: number }) {
  return (
    <>
      {ids.slice(0, most).map((id, place) => (
        <Fragment key={id}>
          {place > 0 && (place === ids.length - 1 ? " and " : ", ")}
          <Name id={id} />
        </Fragment>
      ))}
      {ids.length > most && ` and ${ids.length - most} more`}
    </>
  );
}

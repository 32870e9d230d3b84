import type { TypedDocumentNode } from "@apollo/client";
import { graphql } from "../../gql";
import type { LifecycleState, RetireUserInput } from "../../gql/graphql";

const BLOCK = graphql(`
  mutation AdminBlockUser($input: RetireUserInput!) {
    blockUser(input: $input) {
      __typename
    }
  }
`);

const ARCHIVE = graphql(`
  mutation AdminArchiveUser($input: RetireUserInput!) {
    archiveUser(input: $input) {
      __typename
    }
  }
`);

const DELETE = graphql(`
  mutation AdminDeleteUser($input: RetireUserInput!) {
    deleteUser(input: $input) {
      __typename
    }
  }
`);

export type Way = "Block" | "Archive" | "Delete";

type Retirement = TypedDocumentNode<unknown, { input: RetireUserInput }>;

export const WAYS: Record<Way, { mutation: Retirement; effect: string; outcome: string }> = {
  Block: {
    mutation: BLOCK,
    outcome: "blocked",
    effect: "Shuts them out at once. Unblocking gives everything back.",
  },
  Archive: {
    mutation: ARCHIVE,
    outcome: "archived",
    effect:
      "Ends their access and revokes their secrets. Their name stays in lists and in the trail. This cannot be undone.",
  },
  Delete: {
    mutation: DELETE,
    outcome: "deleted",
    effect:
      "Removes the account with its profiles and secrets. What they wrote stays, without their name. This cannot be undone.",
  },
};

/** The mildest comes first. */
export const WAYS_FROM: Record<LifecycleState, [Way, ...Way[]]> = {
  ACTIVE: ["Block", "Archive", "Delete"],
  DISABLED: ["Archive", "Delete"],
  ARCHIVED: ["Delete"],
};

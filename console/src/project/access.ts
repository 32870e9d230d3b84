import type { Action, ProjectAccessFragment, Resource } from "../gql/graphql";

/** The server says what the viewer may do, so the app holds no copy of the role table. */
export const can = (access: ProjectAccessFragment, action: Action, resource: Resource) =>
  access.permissions.some(
    (permission) => permission.resource === resource && permission.actions.includes(action),
  );

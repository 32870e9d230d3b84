import { useQuery } from "@apollo/client/react";
import { useEffect } from "react";
import { graphql } from "../gql";
import { Pending } from "../ui/Refusal";
import { formatWindow, ROLES } from "../ui/words";
import { can } from "./access";
import { Closed } from "./Closed";
import { Members } from "./Members";
import { Permissions } from "./Permissions";

const PROJECT = graphql(`
  query Project($id: ID!) {
    project(id: $id) {
      id
      name
      description
      access {
        ...ProjectAccess
      }
    }
    checkAccess(projectId: $id, resource: PROJECT, action: READ) {
      reason
      validUntil
    }
  }

  fragment ProjectAccess on Access {
    profile {
      ...Terms
    }
    permissions {
      resource
      actions
    }
  }
`);

/** setTimeout fires at once when given more. */
const LONGEST_TIMER = 2 ** 31 - 1;

export function ProjectPage({ id }: { id: string }) {
  const { data, previousData, error, refetch } = useQuery(PROJECT, { variables: { id } });
  const { project, checkAccess: decision } = data ?? previousData ?? {};

  // Time alone can open or close this screen, and the server says when.
  const validUntil = decision?.validUntil;
  useEffect(() => {
    if (!validUntil) return;
    const wait = Math.max(Date.parse(validUntil) - Date.now(), 0) + 250;
    const timer = setTimeout(() => void refetch(), Math.min(wait, LONGEST_TIMER));
    return () => clearTimeout(timer);
  }, [validUntil, refetch]);

  if (!decision) return <Pending error={error} />;
  const profile = project?.access.profile;
  if (!project || !profile) return <Closed name={project?.name} reason={decision.reason} />;
  return (
    <>
      <title>{`${project.name} · Tenure`}</title>
      <div className="row">
        <div className="grow">
          <h1>{project.name}</h1>
          <p className="muted">{project.description}</p>
        </div>
        <p className="own-role">
          Working as <strong>{ROLES[profile.role]}</strong> <small>{formatWindow(profile, true)}</small>
        </p>
      </div>
      {can(project.access, "READ", "PROFILE") ? (
        <Members projectId={id} access={project.access} />
      ) : (
        <Permissions access={project.access} />
      )}
    </>
  );
}

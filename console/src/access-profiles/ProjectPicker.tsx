import { useQuery } from "@apollo/client/react";
import { useState } from "react";
import { graphql } from "../gql";
import { Candidates } from "./Candidates";
import type { Draft } from "./draft";

const FIND_PROJECTS = graphql(`
  query FindProjects($filter: ProjectFilter) {
    projects(filter: $filter) {
      nodes {
        ...Named
      }
    }
  }
`);

interface Props {
  draft: Draft;
  edit: (change: Partial<Draft>) => void;
  organizationId?: string;
}

export function ProjectPicker({ draft: { projects }, edit, organizationId }: Props) {
  const [search, setSearch] = useState("");
  const { data, previousData, error } = useQuery(FIND_PROJECTS, {
    variables: { filter: { search, organizationId } },
  });
  return (
    <section className="card stack tight" aria-labelledby="projects">
      <h2 id="projects">Projects</h2>
      <ul className="list grow">
        {projects.map((project) => (
          <li key={project.id}>
            <strong className="grow">{project.name}</strong>
            <button
              className="quiet"
              aria-label={`Remove ${project.name}`}
              onClick={() => edit({ projects: projects.filter((other) => other !== project) })}
            >
              Remove
            </button>
          </li>
        ))}
      </ul>
      <Candidates
        label="Add a project"
        found={(data ?? previousData)?.projects?.nodes}
        chosen={projects}
        error={error}
        name={(project) => project.name}
        onSearch={setSearch}
        onAdd={(project) => edit({ projects: [...projects, project] })}
      />
    </section>
  );
}

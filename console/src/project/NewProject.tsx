import { useMutation } from "@apollo/client/react";
import { useLocation } from "wouter";
import { graphql } from "../gql";
import { ActionDialog } from "../ui/ActionDialog";
import { detailsOf, ProjectFields } from "./ProjectFields";

const CREATE_PROJECT = graphql(`
  mutation CreateProject($input: CreateProjectInput!) {
    createProject(input: $input) {
      project {
        id
      }
    }
  }
`);

export function NewProject({ onClose }: { onClose: () => void }) {
  const [create] = useMutation(CREATE_PROJECT);
  const [, navigate] = useLocation();

  async function submit(form: FormData) {
    const outcome = await create({ variables: { input: detailsOf(form) } });
    const project = outcome.data?.createProject?.project;
    if (project) navigate(`/projects/${project.id}`);
    return outcome;
  }

  return (
    <ActionDialog title="New project" action="Create" onSubmit={submit} onClose={onClose}>
      {(error) => (
        <>
          <p className="muted">You become its admin, and can invite others.</p>
          <ProjectFields error={error} />
        </>
      )}
    </ActionDialog>
  );
}

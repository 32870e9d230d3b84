import { useMutation } from "@apollo/client/react";
import { graphql } from "../../gql";
import { ActionDialog } from "../../ui/ActionDialog";
import { Confirm } from "../../ui/Confirm";
import { Field } from "../../ui/fields";
import { textOf } from "../../ui/form";
import type { Unit } from "./useChildren";

const CREATE = graphql(`
  mutation AdminCreateUnit($parentId: ID!, $name: String!) {
    createUnit(input: { parentId: $parentId, name: $name }) {
      unit {
        id
      }
    }
  }
`);

const RENAME = graphql(`
  mutation AdminRenameUnit($id: ID!, $name: String!) {
    updateUnit(input: { id: $id, name: $name }) {
      unit {
        id
        name
      }
    }
  }
`);

const DELETE = graphql(`
  mutation AdminDeleteUnit($id: ID!) {
    deleteUnit(input: { id: $id }) {
      deletedId
    }
  }
`);

interface Props {
  unit: Unit;
  onClose: () => void;
}

export function AddUnit({ unit, onClose }: Props) {
  const [create] = useMutation(CREATE);
  const save = (form: FormData) =>
    create({ variables: { parentId: unit.id, name: textOf(form, "name") ?? "" } });
  return (
    <ActionDialog title={`New unit in ${unit.name}`} action="Create" onSubmit={save} onClose={onClose}>
      {(error) => <Field label="Name" name="name" required error={error} />}
    </ActionDialog>
  );
}

export function RenameUnit({ unit: { id, name }, onClose }: Props) {
  const [rename] = useMutation(RENAME);
  const save = (form: FormData) => rename({ variables: { id, name: textOf(form, "name") ?? "" } });
  return (
    <ActionDialog title={`Rename ${name}`} action="Save" onSubmit={save} onClose={onClose}>
      {(error) => <Field label="Name" name="name" required error={error} defaultValue={name} />}
    </ActionDialog>
  );
}

export function DeleteUnit({ unit: { id, name }, onClose }: Props) {
  const [remove] = useMutation(DELETE, { variables: { id } });
  return (
    <Confirm title={`Delete ${name}?`} action="Delete" onConfirm={() => remove()} onClose={onClose}>
      <p>It must have no profiles, and no units below it. This cannot be undone.</p>
    </Confirm>
  );
}

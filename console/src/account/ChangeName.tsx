import { useMutation } from "@apollo/client/react";
import { graphql } from "../gql";
import type { PersonFragment } from "../gql/graphql";
import { ActionDialog } from "../ui/ActionDialog";
import { Field } from "../ui/fields";
import { textOf } from "../ui/form";

const CHANGE_NAME = graphql(`
  mutation ChangeName($input: UpdateUserInput!) {
    updateUser(input: $input) {
      user {
        ...Person
      }
    }
  }
`);

export function ChangeName({ user, onClose }: { user: PersonFragment; onClose: () => void }) {
  const [change] = useMutation(CHANGE_NAME);

  function submit(form: FormData) {
    const names = {
      firstName: textOf(form, "firstName") ?? null,
      lastName: textOf(form, "lastName") ?? null,
    };
    return change({ variables: { input: { id: user.id, ...names } } });
  }

  return (
    <ActionDialog title="Change your name" action="Save" onSubmit={submit} onClose={onClose}>
      {(error) => (
        <div className="columns">
          <Field label="First name" name="firstName" defaultValue={user.firstName ?? ""} error={error} />
          <Field label="Last name" name="lastName" defaultValue={user.lastName ?? ""} error={error} />
        </div>
      )}
    </ActionDialog>
  );
}

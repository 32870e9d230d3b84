import { useMutation } from "@apollo/client/react";
import { useViewer } from "../api/useViewer";
import { graphql } from "../gql";
import type { PeriodFragment } from "../gql/graphql";
import { ActionDialog } from "../ui/ActionDialog";
import { announce } from "../ui/announce";
import { Field } from "../ui/fields";
import { textOf } from "../ui/form";

const SUBMIT = graphql(`
  mutation AskForPlace($input: SubmitRegistrationRequestInput!) {
    submitRegistrationRequest(input: $input) {
      request {
        id
      }
    }
  }
`);

interface Props {
  projectName: string;
  period: PeriodFragment;
  onClose: () => void;
}

export function AskForPlace({ projectName, period, onClose }: Props) {
  const { user } = useViewer();
  const [ask] = useMutation(SUBMIT);

  async function submit(form: FormData) {
    const input = {
      periodId: period.id,
      firstName: textOf(form, "firstName") ?? "",
      lastName: textOf(form, "lastName") ?? "",
      birthday: textOf(form, "birthday"),
      message: textOf(form, "message"),
    };
    const outcome = await ask({ variables: { input } });
    if (!outcome.error) announce("Your request is sent.");
    return outcome;
  }

  return (
    <ActionDialog
      title={`A place in ${projectName}`}
      action="Send request"
      onSubmit={submit}
      onClose={onClose}
    >
      {(error) => (
        <>
          <p className="muted">Who would take part in {period.name}?</p>
          <div className="columns">
            <Field
              label="First name"
              name="firstName"
              defaultValue={user?.firstName ?? ""}
              required
              error={error}
            />
            <Field
              label="Last name"
              name="lastName"
              defaultValue={user?.lastName ?? ""}
              required
              error={error}
            />
          </div>
          <Field label="Birthday (optional)" name="birthday" type="date" max="9999-12-31" error={error} />
          <Field label="Message to the admins (optional)" name="message" error={error} />
        </>
      )}
    </ActionDialog>
  );
}

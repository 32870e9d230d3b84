import { useMutation } from "@apollo/client/react";
import type { ReactNode } from "react";
import { useServer } from "../api/useServer";
import { graphql } from "../gql";
import { Refusal } from "../ui/Refusal";
import { SubmitForm } from "../ui/SubmitForm";
import type { Account } from "./AccountFields";
import { Gate } from "./Gate";

const REQUEST_RESET = graphql(`
  mutation RequestPasswordReset($input: RequestPasswordResetInput!) {
    requestPasswordReset(input: $input)
  }
`);

interface Props {
  account: Account;
  fields: ReactNode;
  onBack: () => void;
}

export function ResetPassword({ account, fields, onBack }: Props) {
  const sendsMail = useServer()?.sendsMail;
  const [request, { data, loading, error }] = useMutation(REQUEST_RESET);
  return (
    <Gate title="Reset your password">
      {!sendsMail ? (
        <>
          <p>This server sends no mail. Ask an admin of your organization for a password link.</p>
          <p className="muted">
            Whoever runs the server can also print one with <code>tenure link</code>.
          </p>
        </>
      ) : data?.requestPasswordReset ? (
        <p className="success" role="status">
          If {account.email} has a password here, a link is on its way. It works for an hour.
        </p>
      ) : (
        <SubmitForm onSubmit={() => request({ variables: { input: account } })}>
          {fields}
          <Refusal error={error} />
          <button className="primary" disabled={loading}>
            Mail me a link
          </button>
        </SubmitForm>
      )}
      <button className="quiet" onClick={onBack}>
        Back to signing in
      </button>
    </Gate>
  );
}

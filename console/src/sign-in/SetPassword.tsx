import { useMutation } from "@apollo/client/react";
import { codeOf, Refused } from "../api/errors";
import { graphql } from "../gql";
import { textOf } from "../ui/form";
import { NewPassword } from "../ui/NewPassword";
import { Refusal } from "../ui/Refusal";
import { SubmitForm } from "../ui/SubmitForm";
import { enter } from "./enter";
import { forgetCode } from "./entry";
import { Gate } from "./Gate";

const REDEEM = graphql(`
  mutation RedeemPasswordCode($input: RedeemPasswordCodeInput!) {
    redeemPasswordCode(input: $input) {
      secret
    }
  }
`);

const SPENT = "This link is used, expired or incomplete. Ask an admin for a new one, or run “tenure link”.";

export function SetPassword({ code }: { code: string }) {
  const [redeem, { loading, error }] = useMutation(REDEEM);
  const isSpent = codeOf(error) === "UNAUTHENTICATED";

  async function submit(form: FormData) {
    const { data } = await redeem({
      variables: { input: { code, password: textOf(form, "password") ?? "" } },
    });
    if (data?.redeemPasswordCode) enter({ secret: data.redeemPasswordCode.secret });
  }

  return (
    <Gate title="Choose a password">
      <p className="muted">This link works once. Any earlier sign-ins and tokens of your account will end.</p>
      <SubmitForm onSubmit={submit}>
        <NewPassword name="password" error={error} />
        <Refusal error={isSpent ? new Refused(SPENT) : error} />
        <button className="primary" disabled={loading}>
          Set password and sign in
        </button>
      </SubmitForm>
      <button className="quiet" onClick={forgetCode}>
        I have a password already
      </button>
    </Gate>
  );
}

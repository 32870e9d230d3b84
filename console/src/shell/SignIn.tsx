import { useMutation } from "@apollo/client/react";
import { setSession, useSession } from "../api/session";
import { graphql } from "../gql";
import { Field } from "../ui/fields";
import { textOf } from "../ui/form";
import { Refusal } from "../ui/Refusal";

const LOGIN = graphql(`
  mutation Login($input: LoginInput!) {
    login(input: $input) {
      secret
    }
  }
`);

export function SignIn() {
  const { hasLapsed } = useSession();
  const [login, { loading, error }] = useMutation(LOGIN);

  async function submit(form: FormData) {
    const text = (name: string) => textOf(form, name) ?? "";
    const input = { organization: text("organization"), email: text("email"), password: text("password") };
    const { data } = await login({ variables: { input } });
    if (data?.login) setSession({ secret: data.login.secret });
  }

  return (
    <main className="sign-in">
      <title>Sign in · Tenure</title>
      <form
        className="card stack"
        onSubmit={(event) => {
          event.preventDefault();
          void submit(new FormData(event.currentTarget));
        }}
      >
        <img src="icon.svg" alt="" width={40} height={40} />
        <h1>Sign in to Tenure</h1>
        {hasLapsed && (
          <p className="notice" role="status">
            Your session has ended. Sign in again.
          </p>
        )}
        <Field label="Organization" name="organization" autoCapitalize="none" required />
        <Field label="Email" name="email" type="email" autoComplete="username" required />
        <Field label="Password" name="password" type="password" autoComplete="current-password" required />
        <Refusal error={error} />
        <button className="primary" disabled={loading}>
          Sign in
        </button>
      </form>
    </main>
  );
}

import { useState } from "react";
import { useSession } from "../api/session";
import { useServerQuery } from "../api/useServer";
import { Field } from "../ui/fields";
import { textOf } from "../ui/form";
import { Refusal } from "../ui/Refusal";
import { SubmitForm } from "../ui/SubmitForm";
import { AccountFields, type Account } from "./AccountFields";
import { DemoPeople } from "./DemoPeople";
import { useEntry } from "./entry";
import { Gate } from "./Gate";
import { ProviderButton } from "./ProviderButton";
import { ResetPassword } from "./ResetPassword";
import { useLogin } from "./useLogin";

export function SignIn() {
  const { hasLapsed } = useSession();
  const { organization, demoPassword } = useEntry();
  const server = useServerQuery();
  const { demo, identityProvider } = server.data?.server ?? {};
  const { login, loading, error } = useLogin();
  const [typed, setTyped] = useState<Partial<Account>>({});
  const [isResetting, setResetting] = useState(false);

  const account = { organization: organization || (demo?.organization ?? ""), email: "", ...typed };
  const fields = <AccountFields account={account} onChange={(change) => setTyped({ ...typed, ...change })} />;

  function pick(person: Account) {
    setTyped(person);
    if (demoPassword) void login({ ...person, password: demoPassword });
    else document.getElementById("password")?.focus();
  }

  // The answer moves the form and fills it in, which must not happen while someone types.
  if (server.loading) return <Gate title="Sign in to Tenure" />;
  if (isResetting)
    return <ResetPassword account={account} fields={fields} onBack={() => setResetting(false)} />;
  return (
    <Gate title="Sign in to Tenure">
      {hasLapsed && (
        <p className="notice" role="status">
          Your session has ended. Sign in again.
        </p>
      )}
      {demo && <DemoPeople demo={demo} hasPassword={!!demoPassword} onPick={pick} />}
      {identityProvider && <ProviderButton provider={identityProvider} />}
      {(demo ?? identityProvider) && <p className="divider">or</p>}
      <SubmitForm onSubmit={(form) => login({ ...account, password: textOf(form, "password") ?? "" })}>
        {fields}
        <Field
          label="Password"
          id="password"
          name="password"
          type="password"
          autoComplete="current-password"
          required
        />
        <Refusal error={error} />
        <button className="primary" disabled={loading}>
          Sign in
        </button>
      </SubmitForm>
      <button className="quiet" onClick={() => setResetting(true)}>
        Forgot your password?
      </button>
    </Gate>
  );
}

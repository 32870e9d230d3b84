import { Field } from "../ui/fields";

export interface Account {
  organization: string;
  email: string;
}

/** Who is asking. */
export function AccountFields({
  account,
  onChange,
}: {
  account: Account;
  onChange: (change: Partial<Account>) => void;
}) {
  return (
    <>
      <Field
        label="Organization"
        name="organization"
        placeholder="Its short name, such as acme"
        autoCapitalize="none"
        required
        value={account.organization}
        onChange={({ target }) => onChange({ organization: target.value })}
      />
      {/* Not of type email, which refuses addresses that the server takes, such as josé@example.org. */}
      <Field
        label="Email"
        name="email"
        inputMode="email"
        autoCapitalize="none"
        autoComplete="username"
        required
        value={account.email}
        onChange={({ target }) => onChange({ email: target.value })}
      />
    </>
  );
}

import { useMutation, useQuery } from "@apollo/client/react";
import { useState } from "react";
import { usePaging } from "../api/usePaging";
import { graphql } from "../gql";
import { ActionDialog } from "../ui/ActionDialog";
import { Empty } from "../ui/Empty";
import { Field, InstantField } from "../ui/fields";
import { instantOf, textOf } from "../ui/form";
import { Opener } from "../ui/Opener";
import { SecretDialog } from "../ui/Secret";
import { Section } from "../ui/Section";
import { Secrets } from "./Secrets";

const MY_TOKENS = graphql(`
  query MyTokens($first: Int!, $after: String) {
    viewer {
      tokens(first: $first, after: $after) {
        ...Secrets
      }
    }
  }
`);

const CREATE_TOKEN = graphql(`
  mutation CreateToken($input: CreateTokenInput!) {
    createToken(input: $input) {
      secret
    }
  }
`);

export function MyTokens() {
  const paging = usePaging(10);
  const { data, error } = useQuery(MY_TOKENS, { variables: paging.variables });
  const [create] = useMutation(CREATE_TOKEN, { fetchPolicy: "no-cache" });
  const [secret, setSecret] = useState<string>();

  async function submit(form: FormData) {
    const input = { name: textOf(form, "name") ?? "", expiresAt: instantOf(form, "expiresAt") };
    const outcome = await create({ variables: { input } });
    setSecret(outcome.data?.createToken?.secret);
    return outcome;
  }

  const newToken = (
    <Opener label="New token">
      {(close) => (
        <ActionDialog title="New token" action="Create" onSubmit={submit} onClose={close}>
          {(error) => (
            <>
              <Field label="What it is for" name="name" required error={error} />
              <InstantField label="Expires" name="expiresAt" error={error} />
              <small>Left empty, it works until it is revoked.</small>
            </>
          )}
        </ActionDialog>
      )}
    </Opener>
  );

  return (
    <Section title="Tokens" hint="A token lets a program act as you." actions={newToken}>
      <Secrets
        label="tokens"
        list={data?.viewer?.tokens}
        paging={paging}
        error={error}
        empty={<Empty text="You have none. Make one for a script, or for the playground." />}
      />
      {secret && (
        <SecretDialog
          title="Your new token"
          label="Secret"
          value={secret}
          onClose={() => setSecret(undefined)}
        >
          <p>
            Send it as <code>Authorization: Bearer SECRET</code>.
          </p>
        </SecretDialog>
      )}
    </Section>
  );
}

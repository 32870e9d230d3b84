import { useMutation } from "@apollo/client/react";
import { useState } from "react";
import { graphql } from "../../gql";
import type { AdminOrganizationFragment } from "../../gql/graphql";
import { ActionDialog } from "../../ui/ActionDialog";
import { Field, Select } from "../../ui/fields";
import { textOf } from "../../ui/form";

const CREATE = graphql(`
  mutation AdminCreateOrganization($input: CreateOrganizationInput!) {
    createOrganization(input: $input) {
      organization {
        id
      }
    }
  }
`);

const UPDATE = graphql(`
  mutation AdminUpdateOrganization($input: UpdateOrganizationInput!) {
    updateOrganization(input: $input) {
      organization {
        ...AdminOrganization
      }
    }
  }
`);

interface Props {
  /** Without it, a new one is made. */
  organization?: AdminOrganizationFragment;
  onCreated?: (id: string) => void;
  onClose: () => void;
}

export function OrganizationDialog({ organization, onCreated, onClose }: Props) {
  const [create] = useMutation(CREATE);
  const [update] = useMutation(UPDATE);
  const initialZone = organization?.timeZone ?? Intl.DateTimeFormat().resolvedOptions().timeZone;
  const [timeZone, setTimeZone] = useState(initialZone);
  // The browser's list lacks UTC, and may know the present zone by another name.
  const zones = ["UTC", initialZone, ...Intl.supportedValuesOf("timeZone")];

  async function save(form: FormData) {
    const input = { name: textOf(form, "name") ?? "", timeZone };
    if (organization) return update({ variables: { input: { ...input, id: organization.id } } });
    const outcome = await create({ variables: { input: { ...input, slug: textOf(form, "slug") ?? "" } } });
    if (outcome.data?.createOrganization) onCreated?.(outcome.data.createOrganization.organization.id);
    return outcome;
  }

  return (
    <ActionDialog
      title={organization ? `Edit ${organization.name}` : "New organization"}
      action={organization ? "Save" : "Create"}
      onSubmit={save}
      onClose={onClose}
    >
      {(error) => (
        <>
          <Field label="Name" name="name" required error={error} defaultValue={organization?.name} />
          {!organization && (
            <Field
              label="Slug: what its people type to sign in. It never changes"
              name="slug"
              placeholder="acme"
              autoCapitalize="none"
              required
              error={error}
            />
          )}
          <Select
            label="Time zone, in which its days begin"
            options={Object.fromEntries(zones.map((zone) => [zone, zone.replaceAll("_", " ")]))}
            value={timeZone}
            onChange={setTimeZone}
          />
        </>
      )}
    </ActionDialog>
  );
}

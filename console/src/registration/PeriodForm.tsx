import { useMutation } from "@apollo/client/react";
import { useState } from "react";
import { graphql } from "../gql";
import type { PeriodFragment } from "../gql/graphql";
import { ActionDialog } from "../ui/ActionDialog";
import { Field, InstantField } from "../ui/fields";
import { instantOf, textOf } from "../ui/form";

const CREATE = graphql(`
  mutation CreatePeriod($input: CreateRegistrationPeriodInput!) {
    createRegistrationPeriod(input: $input) {
      period {
        id
      }
    }
  }
`);

const UPDATE = graphql(`
  mutation UpdatePeriod($input: UpdateRegistrationPeriodInput!) {
    updateRegistrationPeriod(input: $input) {
      period {
        id
      }
    }
  }
`);

interface Props {
  projectId: string;
  period?: PeriodFragment;
  onClose: () => void;
}

export function PeriodForm({ projectId, period, onClose }: Props) {
  const [create] = useMutation(CREATE);
  const [update] = useMutation(UPDATE);
  const [now] = useState(() => new Date().toISOString());

  function submit(form: FormData) {
    const capacity = textOf(form, "capacity");
    const terms = {
      name: textOf(form, "name") ?? "",
      opensAt: instantOf(form, "opensAt") ?? "",
      closesAt: instantOf(form, "closesAt") ?? "",
      capacity: capacity ? Number(capacity) : null,
    };
    return period
      ? update({ variables: { input: { id: period.id, ...terms } } })
      : create({ variables: { input: { projectId, ...terms } } });
  }

  return (
    <ActionDialog
      title={period ? `Change ${period.name}` : "New period"}
      action="Save"
      onSubmit={submit}
      onClose={onClose}
    >
      {(error) => (
        <>
          <Field label="Name" name="name" defaultValue={period?.name} required error={error} />
          <div className="columns">
            <InstantField label="Opens" name="opensAt" at={period?.opensAt ?? now} required error={error} />
            <InstantField label="Closes" name="closesAt" at={period?.closesAt} required error={error} />
          </div>
          <Field
            label="Places"
            name="capacity"
            type="number"
            min={0}
            max={1_000_000_000}
            placeholder="No limit"
            defaultValue={period?.capacity ?? undefined}
            error={error}
          />
        </>
      )}
    </ActionDialog>
  );
}

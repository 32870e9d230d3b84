import { useState, type Dispatch, type ReactNode, type SetStateAction } from "react";
import type { ProfileFilter } from "../gql/graphql";
import { Field, SearchField, Select } from "./fields";
import { INVITATIONS, ROLES, STATUSES, TYPES } from "./words";

interface Props {
  filter: ProfileFilter;
  setFilter: Dispatch<SetStateAction<ProfileFilter>>;
  searchHint: string;
  withType?: boolean;
  /** Further controls. */
  children?: ReactNode;
}

export const isFiltered = (filter: ProfileFilter) => Object.values(filter).flat().some(Boolean);

export function ProfileFilters({ filter, setFilter, searchHint, withType, children }: Props) {
  const set = (change: ProfileFilter) => setFilter((before) => ({ ...before, ...change }));
  const [isUnfolded, setUnfolded] = useState(false);
  return (
    <div className="filters" role="search">
      <SearchField label="Search" placeholder={searchHint} onSearch={(search) => set({ search })} />
      <button className="more-filters" aria-expanded={isUnfolded} onClick={() => setUnfolded(!isUnfolded)}>
        Filters
      </button>
      <AnyOf label="Role" options={ROLES} values={filter.roles} onChange={(roles) => set({ roles })} />
      <AnyOf
        label="Status"
        options={STATUSES}
        values={filter.statuses}
        onChange={(statuses) => set({ statuses })}
      />
      <AnyOf
        label="Invitation"
        options={INVITATIONS}
        values={filter.invitationStatuses}
        onChange={(invitationStatuses) => set({ invitationStatuses })}
      />
      {withType && (
        <AnyOf label="Type" options={TYPES} values={filter.types} onChange={(types) => set({ types })} />
      )}
      <Field
        label="Access on"
        type="date"
        max="9999-12-31"
        onChange={({ target }) => set({ accessOn: target.value || undefined })}
      />
      {children}
    </div>
  );
}

interface AnyOfProps<T extends string> {
  label: string;
  options: Record<T, string>;
  values: T[] | null | undefined;
  onChange: (values: T[]) => void;
}

/** An empty list does not filter. */
function AnyOf<T extends string>({ label, options, values, onChange }: AnyOfProps<T>) {
  return (
    <Select<T | "">
      label={label}
      options={{ "": "Any", ...options }}
      value={values?.[0] ?? ""}
      onChange={(value) => onChange(value ? [value] : [])}
    />
  );
}

import { skipToken, useQuery } from "@apollo/client/react";
import type { MemberFragment, MembersQueryVariables } from "../gql/graphql";
import { Badges } from "../ui/Badges";
import { Person } from "../ui/Person";
import { count, nameOf, profileNameOf, ROLES } from "../ui/words";
import { PersonActions, ProfileActions } from "./MemberActions";
import { MEMBERS } from "./queries";
import type { Scale } from "./scale";
import { Window } from "./Timeline";

export type Search = Pick<MembersQueryVariables, "projectId" | "filter" | "orderBy">;

interface Props {
  /** This person's profiles on the page: at least one. */
  onPage: MemberFragment[];
  search: Search | undefined;
  isFirstPage: boolean;
  scale: Scale;
}

/**
 * One person, with their profiles beneath if they have several. The API pages profiles, not people,
 * so in a longer list each person's are fetched apart, and shown on the page that has their first.
 */
export function PersonRows({ onPage, search, isFirstPage, scale }: Props) {
  const { user } = onPage[0]!;
  const { data, error } = useQuery(
    MEMBERS,
    search
      ? { variables: { ...search, filter: { ...search.filter, userId: user.id }, first: 100 } }
      : skipToken,
  );
  const held = search && data?.project?.profiles;
  if (search && !held && !error && !isFirstPage) return <tbody />;
  const profiles = held ? held.nodes : onPage;
  const [first] = profiles;
  if (!first || !onPage.some(({ id }) => id === first.id)) return null;

  const person = (
    <th scope="row">
      <Person user={user} />
    </th>
  );
  return profiles.length === 1 ? (
    <tbody>
      <tr>
        {person}
        <ProfileCells profile={first} scale={scale} label={nameOf(user)} />
      </tr>
    </tbody>
  ) : (
    <tbody className="several">
      <tr>
        {person}
        <td colSpan={2} className="muted held">
          {count(held ? held.totalCount : profiles.length, "profile")}
        </td>
        <td className="timeline">
          <Window scale={scale} />
        </td>
        <td className="actions">
          <PersonActions user={user} />
        </td>
      </tr>
      {profiles.map((profile) => (
        <tr key={profile.id}>
          <td className="profile-name">{profileNameOf(profile)}</td>
          <ProfileCells
            profile={profile}
            scale={scale}
            label={`${nameOf(user)}, ${profileNameOf(profile)}`}
          />
        </tr>
      ))}
    </tbody>
  );
}

/** The root unit and the application roles that come with the role go without saying. */
function particularsOf({ deputyFor, unit, role, applicationRoles }: MemberFragment) {
  const mandate = deputyFor ? `Deputy for ${nameOf(deputyFor.user)}` : unit.parent && unit.name;
  const given = applicationRoles.filter(({ impliedBy }) => !impliedBy.includes(role));
  return [mandate, ...given.map(({ name }) => name)].filter(Boolean).join(" · ");
}

function ProfileCells({ profile, scale, label }: { profile: MemberFragment; scale: Scale; label: string }) {
  return (
    <>
      <td className="role">
        {ROLES[profile.role]} <small>{particularsOf(profile)}</small>
      </td>
      <td className="status">
        <Badges profile={profile} />
      </td>
      <td className="timeline">
        <Window profile={profile} scale={scale} />
      </td>
      <td className="actions">
        <ProfileActions profile={profile} label={label} />
      </td>
    </>
  );
}

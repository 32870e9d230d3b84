import type { PersonFragment } from "../gql/graphql";
import { nameOf } from "./words";

export function Person({ user }: { user: PersonFragment }) {
  const name = nameOf(user);
  const initials = name.split(" ", 2).map(([letter]) => letter);
  return (
    <span className="person">
      <span className="avatar" aria-hidden>
        {initials}
      </span>
      <span>
        <strong>{name}</strong> {name !== user.email && <small>{user.email}</small>}
      </span>
    </span>
  );
}

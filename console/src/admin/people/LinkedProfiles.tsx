import { useQuery } from "@apollo/client/react";
import { Link } from "wouter";
import { usePaging } from "../../api/usePaging";
import { graphql } from "../../gql";
import { Paged } from "../../ui/Paged";
import { Section } from "../../ui/Section";
import { ROLES } from "../../ui/words";

const LINKED = graphql(`
  query AdminLinkedProfiles($userId: ID!, $first: Int!, $after: String) {
    user(id: $userId) {
      id
      accessProfiles(first: $first, after: $after) {
        nodes {
          id
          name
          color
          role
        }
        pageInfo {
          ...Page
        }
      }
    }
  }
`);

/** The access profiles that a person is linked to. */
export function LinkedProfiles({ userId }: { userId: string }) {
  const paging = usePaging(8);
  const { data, error } = useQuery(LINKED, { variables: { userId, ...paging.variables } });
  const empty = (
    <p className="muted">
      None. <Link href="/admin/access-profiles">Add them to one</Link> to give them several projects at once.
    </p>
  );
  return (
    <Section title="Access profiles">
      <Paged
        label="access profiles"
        list={data?.user?.accessProfiles}
        paging={paging}
        error={error}
        empty={empty}
      >
        {({ id, name, color, role }) => (
          <li key={id}>
            <strong className="lead">
              <i className="swatch" style={{ background: color ?? undefined }} />
              <Link href={`/admin/access-profiles/${id}`}>{name}</Link>
            </strong>
            <span className="muted">{ROLES[role]}</span>
          </li>
        )}
      </Paged>
    </Section>
  );
}

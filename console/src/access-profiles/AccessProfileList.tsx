import { useQuery } from "@apollo/client/react";
import { Link } from "wouter";
import { usePaging } from "../api/usePaging";
import { graphql } from "../gql";
import { Pager } from "../ui/Pager";
import { Pending } from "../ui/Refusal";
import { count, ROLES } from "../ui/words";

const ACCESS_PROFILES = graphql(`
  query AccessProfiles($first: Int!, $after: String) {
    accessProfiles(first: $first, after: $after) {
      nodes {
        id
        name
        color
        description
        role
        organization {
          id
          name
        }
        projects {
          totalCount
        }
        users {
          totalCount
        }
      }
      pageInfo {
        ...Page
      }
    }
  }
`);

export function AccessProfileList() {
  const paging = usePaging(12);
  const { data, error } = useQuery(ACCESS_PROFILES, { variables: paging.variables });
  const list = data?.accessProfiles;
  if (!list) return <Pending error={error} />;
  return (
    <>
      <title>Access profiles · Tenure</title>
      <div className="row">
        <div className="grow">
          <h1>Access profiles</h1>
          <p className="muted">Each is a set of projects. Its users are members of them all.</p>
        </div>
        <Link className="button primary" href="/access-profiles/new">
          New access profile
        </Link>
      </div>
      {list.nodes.length === 0 && <p className="card empty">There is none yet.</p>}
      <div className="cards">
        {list.nodes.map(({ id, name, color, description, role, organization, projects, users }) => (
          <article key={id} className="card stack tight">
            <h2>
              <i className="swatch" style={{ background: color ?? undefined }} />
              <Link href={`/access-profiles/${id}`}>{name}</Link>
            </h2>
            <p className="muted grow">{description}</p>
            <p>
              {ROLES[role]} · {count(projects?.totalCount ?? 0, "project")} ·{" "}
              {count(users?.totalCount ?? 0, "user")}
            </p>
            <small>{organization.name}</small>
          </article>
        ))}
      </div>
      <Pager label="access profiles" paging={paging} pageInfo={list.pageInfo} />
    </>
  );
}

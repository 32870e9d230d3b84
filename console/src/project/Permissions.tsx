import type { ProjectAccessFragment } from "../gql/graphql";

export function Permissions({ access }: { access: ProjectAccessFragment }) {
  return (
    <section className="card stack tight" aria-labelledby="permissions">
      <h2 id="permissions">What you may do here</h2>
      <p className="muted">Only the project’s admins see its members.</p>
      <ul className="list permissions">
        {access.permissions
          .filter(({ actions }) => actions.length > 0)
          .map(({ resource, actions }) => (
            <li key={resource}>
              <strong>{resource.toLowerCase()}</strong>{" "}
              <span className="muted">{actions.join(", ").toLowerCase()}</span>
            </li>
          ))}
      </ul>
    </section>
  );
}

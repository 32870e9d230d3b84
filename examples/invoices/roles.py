"""Makes Tenure's roles match the ones here. Run it at each deployment, with an admin's secret."""

import os

from tenure_client import Client, ProjectRole

# Each role's permissions, and the project roles that hold it without being given it.
ROLES = {
    "clerk": (["invoice:read", "invoice:create"], list(ProjectRole)),
    "accountant": (["invoice:read", "invoice:approve"], [ProjectRole.PROJECT_ADMIN]),
}

tenure = Client(
    os.environ["TENURE_URL"] + "/graphql", {"Authorization": "Bearer " + os.environ["TENURE_ADMIN_SECRET"]}
)

ids: dict[str, str] = {}
after = None
while page := tenure.roles(after).application_roles:
    ids |= {role.key: role.id for role in page.nodes}
    after = page.page_info.end_cursor
    if not page.page_info.has_next_page:
        break

for key, (permissions, implied_by) in ROLES.items():
    if key in ids:
        tenure.update_role(ids[key], permissions, implied_by)
    else:
        tenure.create_role(key, permissions, implied_by)

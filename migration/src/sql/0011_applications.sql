ALTER TABLE users ADD COLUMN external_id text;
CREATE UNIQUE INDEX users_external_id ON users (external_id, organization_id) WHERE external_id IS NOT NULL;
ALTER TABLE projects ADD COLUMN external_id text;
CREATE UNIQUE INDEX projects_external_id ON projects (external_id, organization_id) WHERE external_id IS NOT NULL;
CREATE INDEX credentials_of_subject ON credentials (subject) WHERE subject IS NOT NULL;

-- In these tables, the nil organization stands for all of them. A set of names is written ",a,b,".
CREATE TABLE application_roles (
  id uuid NOT NULL PRIMARY KEY,
  organization_id uuid NOT NULL,
  key text NOT NULL,
  name text NOT NULL,
  description text,
  implied_by text NOT NULL,
  created_at bigint NOT NULL
);
CREATE UNIQUE INDEX application_roles_key ON application_roles (key, organization_id);
CREATE INDEX application_roles_of_organization ON application_roles (organization_id, id);

-- Each row repeats what a check needs of its role.
CREATE TABLE role_permissions (
  permission text NOT NULL,
  organization_id uuid NOT NULL,
  key text NOT NULL,
  implied_by text NOT NULL,
  role_id uuid NOT NULL REFERENCES application_roles (id) ON DELETE CASCADE,
  PRIMARY KEY (permission, organization_id, key)
);
CREATE INDEX role_permissions_of_role ON role_permissions (role_id);

ALTER TABLE profiles ADD COLUMN application_roles text NOT NULL DEFAULT '';
CREATE INDEX profiles_with_roles ON profiles (organization_id, id) WHERE application_roles <> '';
ALTER TABLE access_profiles ADD COLUMN application_roles text NOT NULL DEFAULT '';
ALTER TABLE grants ADD COLUMN application_roles text NOT NULL DEFAULT '';

CREATE TABLE service_accounts (
  id uuid NOT NULL PRIMARY KEY,
  organization_id uuid NOT NULL,
  name text NOT NULL,
  scopes text NOT NULL,
  successor_id uuid REFERENCES users (id) ON DELETE SET NULL,
  created_by_id uuid,
  created_at bigint NOT NULL
);
CREATE INDEX service_accounts_of_organization ON service_accounts (organization_id, id);
CREATE INDEX service_accounts_of_successor ON service_accounts (successor_id) WHERE successor_id IS NOT NULL;

ALTER TABLE audit_events ADD COLUMN is_by_service boolean NOT NULL DEFAULT false;

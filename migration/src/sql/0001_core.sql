-- Organizations are never deleted, so the large tables spare themselves a foreign key to them.
CREATE TABLE organizations (
  id uuid NOT NULL PRIMARY KEY,
  slug text NOT NULL UNIQUE,
  name text NOT NULL,
  time_zone text NOT NULL,
  is_demo boolean NOT NULL,
  search text NOT NULL,
  created_at bigint NOT NULL
);

-- The root unit has its organization's id.
CREATE TABLE units (
  id uuid NOT NULL PRIMARY KEY,
  organization_id uuid NOT NULL REFERENCES organizations (id),
  parent_id uuid REFERENCES units (id),
  name text NOT NULL,
  name_key text NOT NULL
);
CREATE UNIQUE INDEX units_name ON units (parent_id, name_key);

CREATE TABLE users (
  id uuid NOT NULL PRIMARY KEY,
  organization_id uuid NOT NULL REFERENCES organizations (id),
  email text NOT NULL,
  email_key text NOT NULL,
  first_name text,
  last_name text,
  role text NOT NULL,
  state text NOT NULL,
  is_placeholder boolean NOT NULL,
  search text NOT NULL,
  created_at bigint NOT NULL
);
CREATE UNIQUE INDEX users_email ON users (organization_id, email_key);
CREATE INDEX users_of_organization ON users (organization_id, id);

-- The id is the user's.
CREATE TABLE credentials (
  id uuid NOT NULL PRIMARY KEY REFERENCES users (id) ON DELETE CASCADE,
  organization_id uuid NOT NULL,
  password_hash text,
  code_hash bytea UNIQUE,
  code_expires_at bigint,
  issuer text,
  subject text
);
CREATE UNIQUE INDEX credentials_subject ON credentials (organization_id, issuer, subject);

CREATE TABLE projects (
  id uuid NOT NULL PRIMARY KEY,
  organization_id uuid NOT NULL REFERENCES organizations (id),
  name text NOT NULL,
  description text,
  has_registration boolean NOT NULL,
  search text NOT NULL,
  created_at bigint NOT NULL
);
CREATE INDEX projects_of_organization ON projects (organization_id, id);

CREATE TABLE profiles (
  id uuid NOT NULL PRIMARY KEY,
  organization_id uuid NOT NULL,
  project_id uuid NOT NULL REFERENCES projects (id),
  user_id uuid NOT NULL REFERENCES users (id),
  unit_id uuid NOT NULL REFERENCES units (id),
  deputy_for_id uuid REFERENCES profiles (id) ON DELETE SET NULL,
  access_start bigint,
  access_end bigint,
  clock_due_at bigint,
  created_at bigint NOT NULL,
  updated_at bigint NOT NULL,
  is_user_blocked boolean NOT NULL,
  is_ended boolean NOT NULL,
  is_default boolean NOT NULL,
  origin text NOT NULL,
  role text NOT NULL,
  invitation_status text NOT NULL,
  own_state text NOT NULL,
  name text NOT NULL,
  external_id text NOT NULL,
  remarks text,
  modification_comment text
);
CREATE UNIQUE INDEX profiles_name ON profiles (user_id, project_id, name);
CREATE UNIQUE INDEX profiles_external_id ON profiles (organization_id, external_id);
CREATE UNIQUE INDEX profiles_default ON profiles (user_id, project_id) WHERE is_default;
CREATE INDEX profiles_of_project ON profiles (project_id, id);
CREATE INDEX profiles_of_user ON profiles (user_id, id);
CREATE INDEX profiles_of_unit ON profiles (unit_id);
CREATE INDEX profiles_deputies ON profiles (deputy_for_id) WHERE deputy_for_id IS NOT NULL;
CREATE INDEX profiles_due ON profiles (clock_due_at) WHERE clock_due_at IS NOT NULL;

CREATE TABLE tokens (
  id uuid NOT NULL PRIMARY KEY,
  organization_id uuid NOT NULL,
  user_id uuid NOT NULL REFERENCES users (id) ON DELETE CASCADE,
  profile_id uuid REFERENCES profiles (id) ON DELETE CASCADE,
  purpose text NOT NULL,
  name text NOT NULL,
  secret_hash bytea NOT NULL UNIQUE,
  created_at bigint NOT NULL,
  expires_at bigint
);
CREATE INDEX tokens_of_user ON tokens (user_id, id);
CREATE INDEX tokens_pinned ON tokens (profile_id) WHERE profile_id IS NOT NULL;

-- `source` is a hash of the account and the address, so the table holds no personal data.
CREATE TABLE password_attempts (
  id uuid NOT NULL PRIMARY KEY,
  source bytea NOT NULL,
  at bigint NOT NULL
);
CREATE INDEX password_attempts_of_source ON password_attempts (source, at);

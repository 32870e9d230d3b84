CREATE TABLE access_profiles (
  id uuid NOT NULL PRIMARY KEY,
  organization_id uuid NOT NULL REFERENCES organizations (id),
  name text NOT NULL,
  name_key text NOT NULL,
  color text,
  description text,
  role text NOT NULL,
  search text NOT NULL,
  created_at bigint NOT NULL,
  updated_at bigint NOT NULL
);
CREATE UNIQUE INDEX access_profiles_name ON access_profiles (organization_id, name_key);

CREATE TABLE access_profile_projects (
  organization_id uuid NOT NULL,
  access_profile_id uuid NOT NULL REFERENCES access_profiles (id) ON DELETE CASCADE,
  project_id uuid NOT NULL REFERENCES projects (id) ON DELETE CASCADE,
  PRIMARY KEY (access_profile_id, project_id)
);
CREATE INDEX access_profile_projects_of_project ON access_profile_projects (project_id);

CREATE TABLE access_profile_users (
  organization_id uuid NOT NULL,
  access_profile_id uuid NOT NULL REFERENCES access_profiles (id) ON DELETE CASCADE,
  user_id uuid NOT NULL REFERENCES users (id) ON DELETE CASCADE,
  PRIMARY KEY (access_profile_id, user_id)
);
CREATE INDEX access_profile_users_of_user ON access_profile_users (user_id);

-- What each access profile has in fact given, which differs from the two tables above for users
-- who were left out of a change.
CREATE TABLE grants (
  organization_id uuid NOT NULL,
  access_profile_id uuid NOT NULL REFERENCES access_profiles (id),
  user_id uuid NOT NULL REFERENCES users (id) ON DELETE CASCADE,
  project_id uuid NOT NULL REFERENCES projects (id) ON DELETE CASCADE,
  role text NOT NULL,
  PRIMARY KEY (access_profile_id, user_id, project_id)
);
CREATE INDEX grants_of_user ON grants (user_id, project_id);
CREATE INDEX grants_of_project ON grants (project_id);

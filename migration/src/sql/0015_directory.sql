-- What a company's directory has said of a user. The id is the user's.
CREATE TABLE directory_entries (
  id uuid NOT NULL PRIMARY KEY REFERENCES users (id) ON DELETE CASCADE,
  organization_id uuid NOT NULL,
  user_name_key text NOT NULL,
  entry text NOT NULL,
  has_blocked boolean NOT NULL,
  updated_at bigint NOT NULL
);
CREATE UNIQUE INDEX directory_entries_user_name ON directory_entries (organization_id, user_name_key);

-- An entry's user name, display name and emails, folded.
CREATE TABLE directory_keys (
  organization_id uuid NOT NULL,
  key text NOT NULL,
  user_id uuid NOT NULL REFERENCES users (id) ON DELETE CASCADE,
  PRIMARY KEY (organization_id, key, user_id)
);
CREATE INDEX directory_keys_of_user ON directory_keys (user_id);

ALTER TABLE access_profiles ADD COLUMN external_id text;
CREATE INDEX access_profiles_external_id ON access_profiles (organization_id, external_id) WHERE external_id IS NOT NULL;

CREATE INDEX users_admins ON users (organization_id, id) WHERE role <> 'USER';
ALTER TABLE retirements ADD COLUMN is_by_service boolean NOT NULL DEFAULT false;

-- A token is a user's or a service account's. SQLite can drop NOT NULL only by making the table anew.
ALTER TABLE tokens RENAME TO user_tokens;
CREATE TABLE tokens (
  id uuid NOT NULL PRIMARY KEY,
  organization_id uuid NOT NULL,
  user_id uuid REFERENCES users (id) ON DELETE CASCADE,
  profile_id uuid REFERENCES profiles (id) ON DELETE CASCADE,
  purpose text NOT NULL,
  name text NOT NULL,
  secret_hash bytea NOT NULL UNIQUE,
  created_at bigint NOT NULL,
  expires_at bigint,
  service_account_id uuid REFERENCES service_accounts (id) ON DELETE CASCADE,
  CHECK ((user_id IS NULL) <> (service_account_id IS NULL))
);
INSERT INTO tokens SELECT *, NULL FROM user_tokens;
DROP TABLE user_tokens;
CREATE INDEX tokens_of_user ON tokens (user_id, id);
CREATE INDEX tokens_pinned ON tokens (profile_id) WHERE profile_id IS NOT NULL;
CREATE INDEX tokens_of_service ON tokens (service_account_id, id) WHERE service_account_id IS NOT NULL;

-- A token is a user's or a service account's.
ALTER TABLE tokens ALTER COLUMN user_id DROP NOT NULL;
ALTER TABLE tokens ADD COLUMN service_account_id uuid REFERENCES service_accounts (id) ON DELETE CASCADE;
ALTER TABLE tokens ADD CHECK ((user_id IS NULL) <> (service_account_id IS NULL));
CREATE INDEX tokens_of_service ON tokens (service_account_id, id) WHERE service_account_id IS NOT NULL;

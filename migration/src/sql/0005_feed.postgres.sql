-- The last hour's profile changes, for subscriptions. Transactions commit out of order, so a
-- reader remembers a snapshot and asks for the transactions that it did not hold.
CREATE TABLE profile_changes (
  position bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  written_by xid8 NOT NULL DEFAULT pg_current_xact_id(),
  written_at bigint NOT NULL DEFAULT extract(epoch FROM clock_timestamp()),
  organization_id uuid NOT NULL,
  project_id uuid NOT NULL,
  user_id uuid NOT NULL,
  profile_id uuid NOT NULL,
  at bigint NOT NULL,
  kind text NOT NULL
);
CREATE INDEX profile_changes_by_transaction ON profile_changes (written_by);
CREATE INDEX profile_changes_by_age ON profile_changes (written_at);

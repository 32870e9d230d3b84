-- The last hour's profile changes, for subscriptions. With one writer, position is commit order.
CREATE TABLE profile_changes (
  position integer PRIMARY KEY AUTOINCREMENT,
  written_at bigint NOT NULL DEFAULT (unixepoch()),
  organization_id uuid NOT NULL,
  project_id uuid NOT NULL,
  user_id uuid NOT NULL,
  profile_id uuid NOT NULL,
  at bigint NOT NULL,
  kind text NOT NULL
);
CREATE INDEX profile_changes_by_age ON profile_changes (written_at);

-- A user whose state has changed, and whose many profiles are still following it. The id is the user's.
CREATE TABLE retirements (
  id uuid NOT NULL PRIMARY KEY REFERENCES users (id) ON DELETE CASCADE,
  organization_id uuid NOT NULL,
  actor_id uuid NOT NULL,
  successor_id uuid REFERENCES users (id),
  done_until uuid NOT NULL,
  is_deletion boolean NOT NULL
);

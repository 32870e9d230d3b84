-- The nil organization stands for all of them.
CREATE TABLE webhooks (
  id uuid NOT NULL PRIMARY KEY,
  organization_id uuid NOT NULL,
  url text NOT NULL,
  actions text NOT NULL,
  is_enabled boolean NOT NULL,
  secret text NOT NULL,
  old_secret text,
  rotated_at bigint,
  position bigint NOT NULL,
  last_batch_before bigint NOT NULL,
  created_by_id uuid,
  created_at bigint NOT NULL
);
CREATE INDEX webhooks_of_organization ON webhooks (organization_id, id);

-- No foreign key: a deleted webhook's deliveries may be millions, and go as they age.
CREATE TABLE deliveries (
  id uuid NOT NULL PRIMARY KEY,
  organization_id uuid NOT NULL,
  channel_id uuid NOT NULL,
  subject_id uuid NOT NULL,
  status text NOT NULL,
  attempts integer NOT NULL,
  last_result text,
  next_attempt_at bigint,
  created_at bigint NOT NULL
);
CREATE INDEX deliveries_of_channel ON deliveries (channel_id, id);
CREATE INDEX deliveries_pending ON deliveries (channel_id, next_attempt_at, id) WHERE next_attempt_at IS NOT NULL;
CREATE INDEX deliveries_by_age ON deliveries (created_at);

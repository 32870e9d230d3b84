-- The events that a write stored together, 16 bytes each. `position` is their place in the feed.
CREATE TABLE event_batches (
  id integer PRIMARY KEY,
  organization_id uuid NOT NULL,
  position bigint,
  event_ids blob NOT NULL
);
INSERT INTO event_batches (organization_id, position, event_ids)
SELECT organization_id, row_number() OVER (ORDER BY at, id), id FROM audit_events WHERE NOT is_about_record;
CREATE UNIQUE INDEX event_batches_in_order ON event_batches (position) WHERE position IS NOT NULL;
CREATE INDEX event_batches_of_organization ON event_batches (organization_id, position) WHERE position IS NOT NULL;

-- A delivery with a `letter` is a mail to the user who is its subject. It holds no text and no code.
ALTER TABLE deliveries ADD COLUMN letter text;
ALTER TABLE deliveries ADD COLUMN cause_id uuid;
ALTER TABLE deliveries ADD COLUMN expires_at bigint;
CREATE INDEX letters_pending ON deliveries (next_attempt_at, channel_id) WHERE letter IS NOT NULL AND next_attempt_at IS NOT NULL;
CREATE INDEX letters_to_user ON deliveries (subject_id, created_at) WHERE letter IS NOT NULL;
CREATE INDEX letters_by_cause ON deliveries (cause_id) WHERE cause_id IS NOT NULL AND next_attempt_at IS NOT NULL;

-- Tenure fills it in, and folds all searched text again, in the same transaction.
ALTER TABLE users ADD COLUMN sort_name text COLLATE "C" NOT NULL DEFAULT '';
CREATE INDEX users_by_name ON users (sort_name, id);

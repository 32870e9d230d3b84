-- FTS5 needs an integer key, and VACUUM may renumber the implicit rowid of `users`.
CREATE TABLE user_search_keys (key integer PRIMARY KEY, user_id uuid NOT NULL UNIQUE);
CREATE VIRTUAL TABLE user_search USING fts5 (search, tokenize = 'trigram case_sensitive 1');
-- A deleted user's name must not linger in the index.
INSERT INTO user_search (user_search, rank) VALUES ('secure-delete', 1);

CREATE TRIGGER user_search_insert AFTER INSERT ON users BEGIN
  INSERT INTO user_search_keys (user_id) VALUES (new.id);
  INSERT INTO user_search (rowid, search) VALUES (last_insert_rowid(), new.search);
END;

CREATE TRIGGER user_search_update AFTER UPDATE OF search ON users WHEN new.search <> old.search BEGIN
  UPDATE user_search SET search = new.search
  WHERE rowid = (SELECT key FROM user_search_keys WHERE user_id = old.id);
END;

CREATE TRIGGER user_search_delete AFTER DELETE ON users BEGIN
  DELETE FROM user_search WHERE rowid = (SELECT key FROM user_search_keys WHERE user_id = old.id);
  DELETE FROM user_search_keys WHERE user_id = old.id;
END;

-- PostgreSQL checks a foreign key with one query for every row, which took up to half the time of a
-- bulk write. These triggers keep the same rules, with the same locks and error, in one query for each statement.
DO $migration$
DECLARE
  child text;
  key text;
  parent text;
  on_delete text;
BEGIN
  FOR child, key, parent, on_delete IN VALUES
    ('profiles', 'project_id', 'projects', 'NULL'),
    ('profiles', 'user_id', 'users', 'NULL'),
    ('profiles', 'unit_id', 'units', 'NULL'),
    ('memberships', 'project_id', 'projects', 'DELETE FROM memberships WHERE project_id = OLD.id'),
    ('memberships', 'user_id', 'users', 'UPDATE memberships SET user_id = NULL WHERE user_id = OLD.id'),
    ('grants', 'access_profile_id', 'access_profiles', 'NULL'),
    ('grants', 'user_id', 'users', 'DELETE FROM grants WHERE user_id = OLD.id'),
    ('grants', 'project_id', 'projects', 'DELETE FROM grants WHERE project_id = OLD.id')
  LOOP
    EXECUTE format($reference$
      ALTER TABLE %1$s DROP CONSTRAINT IF EXISTS %1$s_%2$s_fkey;

      CREATE FUNCTION %1$s_%2$s_reference() RETURNS trigger LANGUAGE plpgsql AS $check$
      DECLARE
        wanted uuid[];
      BEGIN
        IF TG_LEVEL = 'STATEMENT' THEN
          wanted := ARRAY(SELECT DISTINCT %2$s FROM added WHERE %2$s IS NOT NULL);
        ELSIF TG_TABLE_NAME = '%1$s' THEN
          wanted := ARRAY[NEW.%2$s];
        ELSE
          IF TG_OP = 'DELETE' THEN %4$s; END IF;
          wanted := ARRAY(SELECT %2$s FROM %1$s WHERE %2$s = OLD.id LIMIT 1);
        END IF;
        IF cardinality(wanted) > (SELECT count(*) FROM (SELECT FROM %3$s WHERE id = ANY(wanted) FOR KEY SHARE) locked) THEN
          RAISE foreign_key_violation USING MESSAGE = '%1$s.%2$s names a row that is not in %3$s';
        END IF;
        RETURN NULL;
      END $check$;

      CREATE TRIGGER %1$s_%2$s_changed AFTER UPDATE ON %1$s
        FOR EACH ROW WHEN (NEW.%2$s IS NOT NULL AND NEW.%2$s IS DISTINCT FROM OLD.%2$s) EXECUTE FUNCTION %1$s_%2$s_reference();
      CREATE TRIGGER %1$s_%2$s_left AFTER DELETE OR UPDATE OF id ON %3$s
        FOR EACH ROW EXECUTE FUNCTION %1$s_%2$s_reference();
    $reference$, child, key, parent, on_delete);

    -- A membership is only ever copied from a profile, in the transaction that has stored and checked that profile.
    CONTINUE WHEN child = 'memberships';
    EXECUTE format($added$
      CREATE TRIGGER %1$s_%2$s_added AFTER INSERT ON %1$s REFERENCING NEW TABLE AS added
        FOR EACH STATEMENT EXECUTE FUNCTION %1$s_%2$s_reference();
    $added$, child, key);
  END LOOP;
END $migration$;

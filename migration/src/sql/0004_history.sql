-- No foreign keys: events outlive their actor, subject and project.
CREATE TABLE audit_events (
  id uuid NOT NULL PRIMARY KEY,
  organization_id uuid NOT NULL,
  project_id uuid,
  actor_id uuid,
  subject_id uuid NOT NULL,
  at bigint NOT NULL,
  via_support boolean NOT NULL,
  is_about_record boolean NOT NULL,
  subject_kind text NOT NULL,
  action text NOT NULL,
  changes text NOT NULL,
  comment text
);
CREATE INDEX audit_events_of_organization ON audit_events (organization_id, is_about_record, at, id);
CREATE INDEX audit_events_of_project ON audit_events (project_id, at, id) WHERE project_id IS NOT NULL;
CREATE INDEX audit_events_of_actor ON audit_events (actor_id, at, id) WHERE actor_id IS NOT NULL;
CREATE INDEX audit_events_of_subject ON audit_events (subject_id);
CREATE INDEX audit_events_by_time ON audit_events (at, id);

-- A stretch [active_from, active_until) in which a profile was, or will be, active with one role.
CREATE TABLE memberships (
  organization_id uuid NOT NULL,
  project_id uuid NOT NULL REFERENCES projects (id) ON DELETE CASCADE,
  profile_id uuid NOT NULL,
  user_id uuid REFERENCES users (id) ON DELETE SET NULL,
  active_from bigint NOT NULL,
  active_until bigint NOT NULL,
  is_support boolean NOT NULL,
  role text NOT NULL,
  PRIMARY KEY (profile_id, active_from)
);
CREATE INDEX memberships_of_project ON memberships (project_id, profile_id);
CREATE INDEX memberships_of_user ON memberships (user_id);

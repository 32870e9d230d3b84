-- Every kind of record begins with the same seven columns, which the shared code relies on.
CREATE TABLE participants (
  id uuid NOT NULL PRIMARY KEY,
  organization_id uuid NOT NULL,
  project_id uuid NOT NULL REFERENCES projects (id) ON DELETE CASCADE,
  is_disabled boolean NOT NULL,
  search text NOT NULL,
  created_at bigint NOT NULL,
  updated_at bigint NOT NULL,
  first_name text NOT NULL,
  last_name text NOT NULL,
  birthday date
);
CREATE INDEX participants_of_project ON participants (project_id, id);

CREATE TABLE participant_groups (
  id uuid NOT NULL PRIMARY KEY,
  organization_id uuid NOT NULL,
  project_id uuid NOT NULL REFERENCES projects (id) ON DELETE CASCADE,
  is_disabled boolean NOT NULL,
  search text NOT NULL,
  created_at bigint NOT NULL,
  updated_at bigint NOT NULL,
  name text NOT NULL
);
CREATE INDEX participant_groups_of_project ON participant_groups (project_id, id);

CREATE TABLE group_members (
  organization_id uuid NOT NULL,
  group_id uuid NOT NULL REFERENCES participant_groups (id) ON DELETE CASCADE,
  participant_id uuid NOT NULL REFERENCES participants (id) ON DELETE CASCADE,
  PRIMARY KEY (group_id, participant_id)
);
CREATE INDEX group_members_of_participant ON group_members (participant_id);

CREATE TABLE activities (
  id uuid NOT NULL PRIMARY KEY,
  organization_id uuid NOT NULL,
  project_id uuid NOT NULL REFERENCES projects (id) ON DELETE CASCADE,
  is_disabled boolean NOT NULL,
  search text NOT NULL,
  created_at bigint NOT NULL,
  updated_at bigint NOT NULL,
  name text NOT NULL,
  description text
);
CREATE INDEX activities_of_project ON activities (project_id, id);

CREATE TABLE vehicles (
  id uuid NOT NULL PRIMARY KEY,
  organization_id uuid NOT NULL,
  project_id uuid NOT NULL REFERENCES projects (id) ON DELETE CASCADE,
  is_disabled boolean NOT NULL,
  search text NOT NULL,
  created_at bigint NOT NULL,
  updated_at bigint NOT NULL,
  license_plate text NOT NULL,
  description text
);
CREATE INDEX vehicles_of_project ON vehicles (project_id, id);

CREATE TABLE movements (
  id uuid NOT NULL PRIMARY KEY,
  organization_id uuid NOT NULL,
  project_id uuid NOT NULL REFERENCES projects (id) ON DELETE CASCADE,
  is_disabled boolean NOT NULL,
  search text NOT NULL,
  created_at bigint NOT NULL,
  updated_at bigint NOT NULL,
  direction text NOT NULL,
  at bigint NOT NULL,
  reason text,
  activity_id uuid REFERENCES activities (id) ON DELETE SET NULL,
  vehicle_id uuid REFERENCES vehicles (id) ON DELETE SET NULL
);
CREATE INDEX movements_of_project ON movements (project_id, id);
CREATE INDEX movements_of_activity ON movements (activity_id) WHERE activity_id IS NOT NULL;
CREATE INDEX movements_of_vehicle ON movements (vehicle_id) WHERE vehicle_id IS NOT NULL;

-- `at` repeats the movement's, so that a participant's latest movement is one index lookup.
CREATE TABLE movement_participants (
  organization_id uuid NOT NULL,
  movement_id uuid NOT NULL REFERENCES movements (id) ON DELETE CASCADE,
  participant_id uuid NOT NULL REFERENCES participants (id) ON DELETE CASCADE,
  at bigint NOT NULL,
  PRIMARY KEY (movement_id, participant_id)
);
CREATE INDEX movement_participants_latest ON movement_participants (participant_id, at, movement_id);

CREATE TABLE alerts (
  id uuid NOT NULL PRIMARY KEY,
  organization_id uuid NOT NULL,
  project_id uuid NOT NULL REFERENCES projects (id) ON DELETE CASCADE,
  is_disabled boolean NOT NULL,
  search text NOT NULL,
  created_at bigint NOT NULL,
  updated_at bigint NOT NULL,
  title text NOT NULL,
  description text,
  status text NOT NULL
);
CREATE INDEX alerts_of_project ON alerts (project_id, id);

CREATE TABLE communications (
  id uuid NOT NULL PRIMARY KEY,
  organization_id uuid NOT NULL,
  project_id uuid NOT NULL REFERENCES projects (id) ON DELETE CASCADE,
  is_disabled boolean NOT NULL,
  search text NOT NULL,
  created_at bigint NOT NULL,
  updated_at bigint NOT NULL,
  alert_id uuid REFERENCES alerts (id) ON DELETE CASCADE,
  movement_id uuid REFERENCES movements (id) ON DELETE CASCADE,
  author_id uuid REFERENCES users (id) ON DELETE SET NULL,
  message text NOT NULL
);
CREATE INDEX communications_of_project ON communications (project_id, id);
CREATE INDEX communications_of_alert ON communications (alert_id, id);
CREATE INDEX communications_of_movement ON communications (movement_id, id);
CREATE INDEX communications_of_author ON communications (author_id);

CREATE TABLE registration_periods (
  id uuid NOT NULL PRIMARY KEY,
  organization_id uuid NOT NULL,
  project_id uuid NOT NULL REFERENCES projects (id) ON DELETE CASCADE,
  is_disabled boolean NOT NULL,
  search text NOT NULL,
  created_at bigint NOT NULL,
  updated_at bigint NOT NULL,
  name text NOT NULL,
  opens_at bigint NOT NULL,
  closes_at bigint NOT NULL,
  capacity integer
);
CREATE INDEX registration_periods_of_project ON registration_periods (project_id, id);
CREATE INDEX registration_periods_closing ON registration_periods (organization_id, closes_at);

CREATE TABLE registration_requests (
  id uuid NOT NULL PRIMARY KEY,
  organization_id uuid NOT NULL,
  project_id uuid NOT NULL REFERENCES projects (id) ON DELETE CASCADE,
  period_id uuid NOT NULL REFERENCES registration_periods (id) ON DELETE CASCADE,
  requester_id uuid NOT NULL REFERENCES users (id) ON DELETE CASCADE,
  participant_id uuid REFERENCES participants (id) ON DELETE SET NULL,
  first_name text NOT NULL,
  last_name text NOT NULL,
  birthday date,
  message text,
  status text NOT NULL,
  search text NOT NULL,
  created_at bigint NOT NULL
);
CREATE INDEX registration_requests_of_project ON registration_requests (project_id, id);
CREATE INDEX registration_requests_of_period ON registration_requests (period_id, status);
CREATE INDEX registration_requests_of_requester ON registration_requests (requester_id, id);
CREATE INDEX registration_requests_of_participant ON registration_requests (participant_id);

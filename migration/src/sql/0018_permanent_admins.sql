-- Whether a project keeps a permanent admin is asked under its lock, and must not cost all of its profiles.
CREATE INDEX permanent_admins_of_project ON profiles (project_id)
  WHERE role = 'PROJECT_ADMIN' AND origin = 'DIRECT' AND access_end IS NULL;
CREATE INDEX permanent_admins_by_user ON profiles (user_id, project_id)
  WHERE role = 'PROJECT_ADMIN' AND origin = 'DIRECT' AND access_end IS NULL;

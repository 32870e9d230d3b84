-- Neither column has a foreign key: both outlive the user.
ALTER TABLE audit_events ADD COLUMN user_id uuid;
UPDATE audit_events SET user_id = CASE WHEN subject_kind = 'USER' THEN subject_id ELSE (
  -- The event that creates or deletes a profile or a token begins with its holder.
  SELECT unhex(substr(named.changes, instr(named.changes, 'usr_') + 4, 32)) FROM audit_events named
  WHERE named.subject_id = audit_events.subject_id AND named.changes LIKE '[["userId",%' LIMIT 1) END
WHERE subject_kind IN ('USER', 'PROFILE', 'TOKEN');
CREATE INDEX audit_events_of_user ON audit_events (user_id, at, id) WHERE user_id IS NOT NULL;

ALTER TABLE profiles ADD COLUMN invited_by_id uuid;
UPDATE profiles SET invited_by_id = invitation.actor_id FROM audit_events invitation
WHERE invitation.subject_id = profiles.id AND invitation.action IN ('inviteUser', 'inviteDeputy', 'importInvitations');
CREATE INDEX profiles_of_inviter ON profiles (invited_by_id, project_id) WHERE invited_by_id IS NOT NULL;
CREATE INDEX profiles_unanswered ON profiles (invited_by_id) WHERE invitation_status = 'INVITED' AND own_state <> 'ARCHIVED';
CREATE INDEX profiles_of_organization ON profiles (organization_id, id);

ALTER TABLE retirements ADD COLUMN withdraws_invitations boolean NOT NULL DEFAULT false;
ALTER TABLE retirements ADD COLUMN confined_to uuid;

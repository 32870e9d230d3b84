-- For pgbench: the least SQL that checks a secret's access to a project.
\set n random(2, 501)
select exists (
  select from tokens t join profiles p using (user_id)
  where t.secret = 't' || :n and p.project_id = :n and invitation_status = 'ACCEPTED'
    and (access_start is null or access_start <= now()) and (access_end is null or access_end > now()));

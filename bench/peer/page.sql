-- For pgbench: the least SQL that gives a project's admin a page of its profiles.
\set n random(2, 501)
select p.id, p.role, p.invitation_status, u.email, u.first_name, u.last_name
from profiles p join users u on u.id = p.user_id
where p.project_id = :n and exists (
  select from tokens t join profiles a using (user_id)
  where t.secret = 't' || :n and a.project_id = :n and a.role = 'PROJECT_ADMIN' and a.invitation_status = 'ACCEPTED'
    and (a.access_start is null or a.access_start <= now()) and (a.access_end is null or a.access_end > now()))
order by p.id desc limit 20;

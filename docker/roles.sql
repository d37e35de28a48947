-- Gives each service a role, DATABASE_SERVICE, that owns one schema and can read no other.
-- Postgres runs this on an empty volume. Run it again to add a service or to change a password.
\getenv users USERS_DB_PASSWORD
\getenv posts POSTS_DB_PASSWORD
\getenv comments COMMENTS_DB_PASSWORD
\getenv admin ADMIN_DB_PASSWORD

begin;

revoke all on database :"DBNAME" from public;
revoke all on schema public from public;

-- \gexec runs each cell that is not null.
select
  case when to_regrole(quote_ident(role)) is null then format('create role %I', role) end,
  format('alter role %I login password %L', role, password),
  format('grant connect on database %I to %I', current_database(), role),
  format('create schema if not exists %I authorization %I', service, role)
from
  (values
    ('users', :'users'),
    ('posts', :'posts'),
    ('comments', :'comments'),
    ('admin', :'admin')
  ) as services (service, password),
  concat(current_database(), '_', service) as role
\gexec

commit;

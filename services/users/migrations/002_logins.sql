create table signing_key (
  only_row boolean primary key default true check (only_row),
  private_jwk jsonb not null
);

create table password_attempts (
  username_hash text primary key,
  count integer not null,
  ends_at timestamptz not null
);
create index password_attempts_end on password_attempts (ends_at);

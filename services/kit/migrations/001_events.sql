-- One row for each event and receiver, until that receiver has taken it.
create table outbox (
  id bigint generated always as identity primary key,
  event_id text not null,
  receiver text not null,
  body text not null,
  attempts integer not null default 0,
  -- A claim moves this forward, so it expires by itself. Null once delivery is given up.
  due_at timestamptz default now(),
  last_error text
);
create index outbox_due on outbox (receiver, due_at);

create table tombstones (
  kind text not null,
  id bigint not null,
  primary key (kind, id)
);

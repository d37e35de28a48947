create table likes (
  post_id bigint not null references posts on delete cascade,
  user_id bigint not null,
  primary key (post_id, user_id)
);
create index likes_user on likes (user_id);

-- The count moves with the rows themselves, so no race can put it out.
create function count_like() returns trigger language plpgsql set search_path from current as $$
begin
  update posts set like_count = like_count + case tg_op when 'INSERT' then 1 else -1 end
  where id = coalesce(new.post_id, old.post_id);
  return null;
end $$;
create trigger count_like after insert or delete on likes
  for each row execute function count_like();

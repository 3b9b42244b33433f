alter table sessions add evaluation_id text collate "C";
alter table sessions add is_protected bigint not null default 0;
drop index sessions_recent;
create index sessions_listed on sessions (updated_at, id) where evaluation_id is null;
create index sessions_listed_of_team on sessions (team_id, updated_at) where evaluation_id is null;
create index sessions_of_evaluation on sessions (evaluation_id) where evaluation_id is not null;
create index runs_recent on runs (created_at, id);

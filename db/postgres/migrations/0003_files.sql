-- What processes that share no disk and no memory need of each other.

create table work_files (
  session_id text collate "C" not null references sessions on delete cascade,
  path text collate "C" not null,
  pieces text collate "C",
  size bigint not null,
  is_executable bigint not null,
  modified_at bigint not null,
  primary key (session_id, path)
);

create table file_pieces (
  session_id text collate "C" not null references sessions on delete cascade,
  hash text collate "C" not null,
  bytes bytea not null,
  primary key (session_id, hash)
);

create table resource_marks (
  session_id text collate "C" not null references sessions on delete cascade,
  mark text collate "C" not null,
  holder text collate "C",
  primary key (session_id, mark)
);

create table uploads (
  id text collate "C" primary key,
  bytes bytea not null
);

create table mcp_calls (
  key text collate "C" primary key,
  run_id text collate "C" not null references runs on delete cascade
);
create index mcp_calls_of_run on mcp_calls (run_id);

create table "file_versions" (
  "session_id" text collate "C" not null,
  "path" text collate "C" not null,
  "run_number" bigint not null,
  "seq" bigint not null,
  "kind" text collate "C" not null,
  "fingerprint" text collate "C",
  "content" text collate "C",
  primary key ("session_id", "path", "run_number", "seq")
);

alter table "file_versions" add foreign key ("session_id") references "sessions" ("id") on delete cascade;

create table "removals" (
  "kind" text collate "C" not null,
  "id" text collate "C" not null,
  "due_at" bigint not null,
  primary key ("kind", "id")
);

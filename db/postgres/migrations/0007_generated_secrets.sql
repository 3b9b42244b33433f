create table "generated_secrets" (
  "name" text collate "C" primary key,
  "is_kept" bigint not null,
  "unused_since" bigint
);

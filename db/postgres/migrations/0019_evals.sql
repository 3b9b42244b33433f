create table "evaluation_cases" (
  "evaluation_id" text collate "C" not null,
  "number" bigint not null,
  "case_id" text collate "C",
  "verdicts" text collate "C" not null,
  "title" text collate "C" not null,
  "expected" text collate "C" not null,
  "content" text collate "C" not null,
  "state" text collate "C",
  primary key ("evaluation_id", "number")
);

create table "evaluations" (
  "id" text collate "C" primary key,
  "team_id" text collate "C" not null,
  "kind" text collate "C" not null,
  "status" text collate "C" not null,
  "stop_reason" text collate "C",
  "outline" text collate "C" not null,
  "plan" text collate "C" not null,
  "request" text collate "C" not null,
  "finished_tries" bigint not null default 0,
  "stubbed_tools" text collate "C" not null default '[]',
  "tokens" double precision not null default 0,
  "cost" double precision not null default 0,
  "unpriced_calls" bigint not null default 0,
  "lease" text collate "C",
  "lease_until" bigint,
  "created_at" bigint not null,
  "ended_at" bigint
);

create table "test_cases" (
  "id" text collate "C" primary key,
  "set_id" text collate "C" not null,
  "position" bigint not null,
  "content" text collate "C" not null,
  "state" text collate "C"
);

create table "test_sets" (
  "id" text collate "C" primary key,
  "team_id" text collate "C" not null,
  "name" text collate "C" not null,
  "created_at" bigint not null
);

create table "tries" (
  "evaluation_id" text collate "C" not null,
  "number" bigint not null,
  "version" bigint not null,
  "tokens" bigint not null,
  "cost" double precision,
  "seconds" double precision not null,
  "result" text collate "C" not null,
  "overruling" text collate "C",
  primary key ("evaluation_id", "number")
);

create table "try_runs" (
  "evaluation_id" text collate "C" not null,
  "try_number" bigint not null,
  "key" text collate "C" not null,
  "position" bigint not null,
  "role" text collate "C" not null,
  "idempotency_key" text collate "C" not null,
  primary key ("evaluation_id", "try_number", "key")
);

create index "evaluations_of_team" on "evaluations" ("team_id", "created_at");
create index "evaluations_by_status" on "evaluations" ("status");
create index "test_cases_of_set" on "test_cases" ("set_id", "position");
create index "test_sets_of_team" on "test_sets" ("team_id", "created_at");

alter table "evaluation_cases" add foreign key ("evaluation_id") references "evaluations" ("id") on delete cascade;
alter table "evaluations" add foreign key ("team_id") references "teams" ("id") on delete cascade;
alter table "test_cases" add foreign key ("set_id") references "test_sets" ("id") on delete cascade;
alter table "test_sets" add foreign key ("team_id") references "teams" ("id") on delete cascade;
alter table "tries" add foreign key ("evaluation_id") references "evaluations" ("id") on delete cascade;
alter table "try_runs" add foreign key ("evaluation_id") references "evaluations" ("id") on delete cascade;

create table "idempotency_keys" (
  "key" text collate "C" primary key,
  "request" text collate "C" not null,
  "run_id" text collate "C" not null
);

alter table "runs" add "source" text collate "C" not null default 'studio';
alter table "runs" add "caller" text collate "C" not null default 'owner';
alter table "runs" add "prompt_tokens" bigint not null default 0;
alter table "runs" add "completion_tokens" bigint not null default 0;
alter table "runs" add "model_calls" bigint not null default 0;
alter table "runs" add "unpriced_calls" bigint not null default 0;
alter table "runs" add "cost" double precision not null default 0;
alter table "runs" add "started_at" bigint;

create index "idempotency_keys_of_run" on "idempotency_keys" ("run_id");

alter table "idempotency_keys" add foreign key ("run_id") references "runs" ("id") on delete cascade;

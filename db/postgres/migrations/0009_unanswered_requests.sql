create table "unanswered_requests" (
  "run_id" text collate "C" primary key,
  "request" text collate "C" not null,
  "lost_at" bigint not null
);

create index "unanswered_requests_by_request" on "unanswered_requests" ("request");

alter table "unanswered_requests" add foreign key ("run_id") references "runs" ("id") on delete cascade;

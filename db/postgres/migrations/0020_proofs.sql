alter table "evaluations" add "session_id" text collate "C";

create index "evaluations_of_session" on "evaluations" ("session_id");

alter table "runs" add "crashes" bigint not null default 0;
alter table "runs" add "estimated_calls" bigint not null default 0;

alter table "collections" add "stale_up_to" bigint;

alter table "passages" add "refusal" text collate "C";

alter table "sources" add "hidden_until" bigint;

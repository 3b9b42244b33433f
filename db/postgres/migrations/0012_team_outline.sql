alter table "teams" add "outline" text collate "C";
alter table "teams" add "outlined_bytes" bigint;

alter table "sessions" add "inputs" text collate "C";

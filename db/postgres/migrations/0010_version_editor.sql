alter table "team_versions" add "editor" text collate "C";

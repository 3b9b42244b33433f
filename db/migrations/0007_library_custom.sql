INSERT INTO `team_versions` (`team_id`, `revision`, `component`, `origin`, `started_at`, `saved_at`)
SELECT `id`, `revision`, `component`, 'created', `updated_at`, `updated_at` FROM `teams`;

DROP TABLE `search_index`;
--> statement-breakpoint
CREATE VIRTUAL TABLE `search_index` USING fts5(`words`, content='', contentless_delete=1, tokenize='ascii', prefix='2 3');
--> statement-breakpoint
DELETE FROM `search_places`;
--> statement-breakpoint
DELETE FROM `search_backlog`;
--> statement-breakpoint
INSERT INTO `search_backlog` (`session_id`, `run_id`, `after`)
SELECT `session_id`, `run_id`, 0 FROM (
  SELECT `id` AS `session_id`, '' AS `run_id`, `created_at` FROM `sessions`
  UNION ALL SELECT `session_id`, `id`, `created_at` FROM `runs`
) ORDER BY `created_at`;

CREATE VIRTUAL TABLE `search_index` USING fts5(`words`, content='', contentless_delete=1, tokenize='ascii', prefix='2');
--> statement-breakpoint
CREATE TRIGGER `search_place_deleted` AFTER DELETE ON `search_places` BEGIN
  DELETE FROM `search_index` WHERE rowid = old.`id`;
END;
--> statement-breakpoint
CREATE TRIGGER `search_entry_added` AFTER INSERT ON `entries` WHEN new.`event` IS NOT NULL BEGIN
  INSERT INTO `search_backlog` (`session_id`, `run_id`, `after`)
  SELECT `session_id`, `id`, new.`seq` - 1 FROM `runs` WHERE `id` = new.`run_id`
  ON CONFLICT DO NOTHING;
END;
--> statement-breakpoint
CREATE TRIGGER `search_session_added` AFTER INSERT ON `sessions` WHEN new.`title` IS NOT NULL BEGIN
  INSERT INTO `search_backlog` (`session_id`, `run_id`, `after`) VALUES (new.`id`, '', 0) ON CONFLICT DO NOTHING;
END;
--> statement-breakpoint
CREATE TRIGGER `search_session_renamed` AFTER UPDATE OF `title` ON `sessions` WHEN new.`title` IS NOT old.`title` BEGIN
  INSERT INTO `search_backlog` (`session_id`, `run_id`, `after`) VALUES (new.`id`, '', 0) ON CONFLICT DO NOTHING;
END;
--> statement-breakpoint
INSERT INTO `search_backlog` (`session_id`, `run_id`, `after`)
SELECT `session_id`, `run_id`, 0 FROM (
  SELECT `id` AS `session_id`, '' AS `run_id`, `created_at` FROM `sessions`
  UNION ALL SELECT `session_id`, `id`, `created_at` FROM `runs`
) ORDER BY `created_at`;

-- The first release kept no source. But /v1, /mcp and /predict always gave their task as a list of messages, and the pages never did.
UPDATE `runs` SET `source` = 'api' WHERE `origin` IS NULL AND json_valid(`input`) AND json_type(`input`, '$.task') = 'array';
--> statement-breakpoint
UPDATE `runs` SET `started_at` = `created_at`
WHERE `start_snapshot` IS NOT NULL OR EXISTS (SELECT 1 FROM `entries` WHERE `run_id` = `runs`.`id` AND `key` = 'imported/0');
--> statement-breakpoint
UPDATE `runs` SET (`prompt_tokens`, `completion_tokens`, `model_calls`, `unpriced_calls`, `cost`) = (
  SELECT
    coalesce(sum(`event` ->> '$.usage.prompt_tokens'), 0),
    coalesce(sum(`event` ->> '$.usage.completion_tokens'), 0),
    count(*),
    count(*) - count(`event` ->> '$.cost'),
    coalesce(sum(`event` ->> '$.cost'), 0)
  FROM `entries`
  WHERE `run_id` = `runs`.`id`
    AND `seq` > CASE WHEN json_valid(`runs`.`origin`) THEN `runs`.`origin` ->> '$.inheritedUntil' ELSE 0 END
    AND `event` LIKE '{"type":"ModelCallFinished"%"usage":{%' AND json_valid(`event`)
);

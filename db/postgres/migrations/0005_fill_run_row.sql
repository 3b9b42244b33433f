-- Patterns read the JSON, because PostgreSQL's own parser fails on a text that holds \u0000.

-- The first release kept no source. But /v1, /mcp and /predict always gave their task as a list of messages, and the pages never did.
update runs set source = 'api' where origin is null and input ~ '^\{"team":"[^"]*","task":\[';

update runs set started_at = created_at
where start_snapshot is not null or exists (select from entries where run_id = runs.id and key = 'imported/0');

update runs set (prompt_tokens, completion_tokens, model_calls, unpriced_calls, cost) = (
  select
    coalesce(sum(substring(event from '"prompt_tokens":([-+.e0-9]+)')::numeric), 0),
    coalesce(sum(substring(event from '"completion_tokens":([-+.e0-9]+)')::numeric), 0),
    count(*),
    count(*) - count(substring(event from '"cost":([-+.e0-9]+)')),
    coalesce(sum(substring(event from '"cost":([-+.e0-9]+)')::double precision), 0)
  from entries
  where run_id = runs.id
    and seq > coalesce(substring(runs.origin from '"inheritedUntil":([0-9]+)')::bigint, 0)
    and event like '{"type":"ModelCallFinished"%"usage":{%'
);

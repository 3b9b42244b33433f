-- Text and vector search, with no extension. search-index.ts and passage-index.ts say how these tables are read.

-- Each write adds a row of its own. Had it to share the run's row, it would wait for the indexer or be cleared unread.
alter table search_backlog drop constraint search_backlog_pkey;
alter table search_backlog add id bigint generated always as identity primary key;
create index search_backlog_of_session on search_backlog (session_id, run_id);

create function note_entries() returns trigger language plpgsql as $$
begin
  insert into teamwright.search_backlog (session_id, run_id, after)
  select (select session_id from teamwright.runs where id = added.run_id), run_id, min(seq) - 1
  from added where event is not null group by run_id;
  return null;
end $$;
create trigger search_entries_added after insert on entries referencing new table as added
  for each statement execute function note_entries();

create function note_title() returns trigger language plpgsql as $$
begin
  insert into teamwright.search_backlog (session_id, run_id, after) values (new.id, '', 0);
  return null;
end $$;
create trigger search_session_added after insert on sessions
  for each row when (new.title is not null) execute function note_title();
create trigger search_session_renamed after update of title on sessions
  for each row when (new.title is distinct from old.title) execute function note_title();

-- What an index holds of a text: the start of each word, behind the name of a scope. The cost keeps the planner from
-- working it out for each row of a table.
create function keys_of(scope text, words text) returns text[] language sql immutable cost 500 as $$
  select array(select scope || ':' || left(word, 128) from string_to_table(words, ' ') as word where word <> '')
$$;

create table search_words (
  id bigint primary key references search_places on delete cascade,
  session_id text collate "C" not null,
  words text collate "C" not null
);
create index search_words_keys on search_words using gin (array_to_tsvector(keys_of((id / 8192)::text, words)))
  with (gin_pending_list_limit = 256);
alter index search_words_keys alter column 1 set statistics 0;

create text search dictionary porter (template = snowball, language = porter);

-- Porter's stem, with his two later rules that SQLite has too: "possibly" meets "possible", and "analogy" "analog".
create function stem_of(word text) returns text language plpgsql stable as $$
declare
  stem text := (ts_lexize('teamwright.porter', word))[1];
begin
  if octet_length(word) not between 3 and 64 then return word; end if;
  if stem not like '%i' or stem !~ '[aeiouy][^aeiou].*(bli|logi)$' then return stem; end if;
  if stem like '%logi' then return left(stem, -1); end if;
  return (ts_lexize('teamwright.porter', left(stem, -1) || 'e'))[1];
end $$;

-- Each has a space of its own on either side, so that repeats can be counted.
create function stems_of(words text) returns text language sql stable as $$
  select coalesce(string_agg(' ' || teamwright.stem_of(word) || ' ', '' order by place), '')
  from string_to_table(words, ' ') with ordinality as split (word, place)
$$;

create table passage_words (
  id bigint primary key references passages on delete cascade,
  collection_id text collate "C" not null,
  length integer not null,
  stems text collate "C" not null
);
create index passage_words_keys on passage_words using gin (keys_of(collection_id, stems))
  with (gin_pending_list_limit = 256);
alter index passage_words_keys alter column 1 set statistics 0;

create table passage_totals (
  collection_id text collate "C" primary key references collections on delete cascade,
  passages bigint not null default 0,
  words bigint not null default 0
);

create table passage_vectors (
  id bigint primary key references passages on delete cascade,
  collection_id text collate "C" not null,
  vector bytea not null
);
alter table passage_vectors alter vector set storage external;

create table vector_blocks (
  collection_id text collate "C" not null references collections on delete cascade,
  block bigint not null,
  version uuid not null default gen_random_uuid(),
  primary key (collection_id, block)
);

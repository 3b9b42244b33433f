SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE SCHEMA teamwright;
CREATE FUNCTION teamwright.keys_of(scope text, words text) RETURNS text[]
    LANGUAGE sql IMMUTABLE COST 500
    AS $$
  select array(select scope || ':' || left(word, 128) from string_to_table(words, ' ') as word where word <> '')
$$;
CREATE FUNCTION teamwright.note_entries() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
begin
  insert into teamwright.search_backlog (session_id, run_id, after)
  select (select session_id from teamwright.runs where id = added.run_id), run_id, min(seq) - 1
  from added where event is not null group by run_id;
  return null;
end $$;
CREATE FUNCTION teamwright.note_title() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
begin
  insert into teamwright.search_backlog (session_id, run_id, after) values (new.id, '', 0);
  return null;
end $$;
CREATE FUNCTION teamwright.stem_of(word text) RETURNS text
    LANGUAGE plpgsql STABLE
    AS $_$
declare
  stem text := (ts_lexize('teamwright.porter', word))[1];
begin
  if octet_length(word) not between 3 and 64 then return word; end if;
  if stem not like '%i' or stem !~ '[aeiouy][^aeiou].*(bli|logi)$' then return stem; end if;
  if stem like '%logi' then return left(stem, -1); end if;
  return (ts_lexize('teamwright.porter', left(stem, -1) || 'e'))[1];
end $_$;
CREATE FUNCTION teamwright.stems_of(words text) RETURNS text
    LANGUAGE sql STABLE
    AS $$
  select coalesce(string_agg(' ' || teamwright.stem_of(word) || ' ', '' order by place), '')
  from string_to_table(words, ' ') with ordinality as split (word, place)
$$;
CREATE TEXT SEARCH DICTIONARY teamwright.porter (
    TEMPLATE = pg_catalog.snowball,
    language = 'porter' );
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE teamwright.allowed_hosts (
    host text NOT NULL COLLATE pg_catalog."C"
);
CREATE TABLE teamwright.api_keys (
    id text NOT NULL COLLATE pg_catalog."C",
    name text NOT NULL COLLATE pg_catalog."C",
    hash text NOT NULL COLLATE pg_catalog."C",
    ending text NOT NULL COLLATE pg_catalog."C",
    created_at bigint NOT NULL,
    used_at bigint
);
CREATE TABLE teamwright.collections (
    id text NOT NULL COLLATE pg_catalog."C",
    name text NOT NULL COLLATE pg_catalog."C",
    embedding text NOT NULL COLLATE pg_catalog."C",
    dimensions bigint,
    failure text COLLATE pg_catalog."C",
    indexed_at bigint NOT NULL
);
CREATE TABLE teamwright.entries (
    run_id text NOT NULL COLLATE pg_catalog."C",
    seq bigint NOT NULL,
    key text NOT NULL COLLATE pg_catalog."C",
    event text COLLATE pg_catalog."C",
    record text COLLATE pg_catalog."C"
);
CREATE TABLE teamwright.file_pieces (
    session_id text NOT NULL COLLATE pg_catalog."C",
    hash text NOT NULL COLLATE pg_catalog."C",
    bytes bytea NOT NULL
);
CREATE TABLE teamwright.galleries (
    id text NOT NULL COLLATE pg_catalog."C",
    digest text NOT NULL COLLATE pg_catalog."C",
    source text COLLATE pg_catalog."C",
    content text NOT NULL COLLATE pg_catalog."C",
    added_at bigint NOT NULL
);
CREATE TABLE teamwright.habits (
    address text NOT NULL COLLATE pg_catalog."C",
    model text NOT NULL COLLATE pg_catalog."C",
    habit text NOT NULL COLLATE pg_catalog."C"
);
CREATE TABLE teamwright.library_parts (
    id text NOT NULL COLLATE pg_catalog."C",
    name text NOT NULL COLLATE pg_catalog."C",
    component text NOT NULL COLLATE pg_catalog."C",
    used_at bigint NOT NULL,
    deleted_at bigint
);
CREATE TABLE teamwright.mcp_calls (
    key text NOT NULL COLLATE pg_catalog."C",
    run_id text NOT NULL COLLATE pg_catalog."C"
);
CREATE TABLE teamwright.migrations (
    name text NOT NULL
);
CREATE TABLE teamwright.origins (
    key text NOT NULL COLLATE pg_catalog."C",
    id text NOT NULL COLLATE pg_catalog."C"
);
CREATE TABLE teamwright.passage_totals (
    collection_id text NOT NULL COLLATE pg_catalog."C",
    passages bigint DEFAULT 0 NOT NULL,
    words bigint DEFAULT 0 NOT NULL
);
CREATE TABLE teamwright.passage_vectors (
    id bigint NOT NULL,
    collection_id text NOT NULL COLLATE pg_catalog."C",
    vector bytea NOT NULL
);
ALTER TABLE ONLY teamwright.passage_vectors ALTER COLUMN vector SET STORAGE EXTERNAL;
CREATE TABLE teamwright.passage_words (
    id bigint NOT NULL,
    collection_id text NOT NULL COLLATE pg_catalog."C",
    length integer NOT NULL,
    stems text NOT NULL COLLATE pg_catalog."C"
);
CREATE TABLE teamwright.passages (
    id bigint NOT NULL,
    collection_id text NOT NULL COLLATE pg_catalog."C",
    source_id text NOT NULL COLLATE pg_catalog."C",
    page bigint,
    content text NOT NULL COLLATE pg_catalog."C",
    stage bigint DEFAULT 0 NOT NULL
);
ALTER TABLE teamwright.passages ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME teamwright.passages_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE teamwright.prices (
    key text NOT NULL COLLATE pg_catalog."C",
    model text NOT NULL COLLATE pg_catalog."C",
    input double precision NOT NULL,
    output double precision NOT NULL
);
CREATE TABLE teamwright.questions (
    run_id text NOT NULL COLLATE pg_catalog."C",
    id text NOT NULL COLLATE pg_catalog."C",
    request text NOT NULL COLLATE pg_catalog."C",
    answer text COLLATE pg_catalog."C",
    deadline bigint
);
CREATE TABLE teamwright.resource_marks (
    session_id text NOT NULL COLLATE pg_catalog."C",
    mark text NOT NULL COLLATE pg_catalog."C",
    holder text COLLATE pg_catalog."C"
);
CREATE TABLE teamwright.runs (
    id text NOT NULL COLLATE pg_catalog."C",
    session_id text NOT NULL COLLATE pg_catalog."C",
    number bigint NOT NULL,
    status text NOT NULL COLLATE pg_catalog."C",
    input text NOT NULL COLLATE pg_catalog."C",
    team_revision bigint NOT NULL,
    start_snapshot bigint,
    end_snapshot bigint,
    origin text COLLATE pg_catalog."C",
    is_retried bigint DEFAULT 0 NOT NULL,
    stop_requested bigint DEFAULT 0 NOT NULL,
    lease text COLLATE pg_catalog."C",
    lease_until bigint,
    outcome text COLLATE pg_catalog."C",
    created_at bigint NOT NULL,
    ended_at bigint
);
CREATE TABLE teamwright.search_backlog (
    session_id text NOT NULL COLLATE pg_catalog."C",
    run_id text NOT NULL COLLATE pg_catalog."C",
    after bigint NOT NULL,
    id bigint NOT NULL
);
ALTER TABLE teamwright.search_backlog ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME teamwright.search_backlog_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE teamwright.search_places (
    id bigint NOT NULL,
    session_id text NOT NULL COLLATE pg_catalog."C",
    run_id text NOT NULL COLLATE pg_catalog."C",
    seq bigint NOT NULL
);
ALTER TABLE teamwright.search_places ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME teamwright.search_places_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE teamwright.search_words (
    id bigint NOT NULL,
    session_id text NOT NULL COLLATE pg_catalog."C",
    words text NOT NULL COLLATE pg_catalog."C"
);
CREATE TABLE teamwright.secrets (
    name text NOT NULL COLLATE pg_catalog."C",
    sealed text NOT NULL COLLATE pg_catalog."C",
    updated_at bigint NOT NULL
);
CREATE TABLE teamwright.sessions (
    id text NOT NULL COLLATE pg_catalog."C",
    team_id text NOT NULL COLLATE pg_catalog."C",
    title text COLLATE pg_catalog."C",
    created_at bigint NOT NULL,
    updated_at bigint NOT NULL
);
CREATE TABLE teamwright.snapshots (
    session_id text NOT NULL COLLATE pg_catalog."C",
    number bigint NOT NULL,
    delta text NOT NULL COLLATE pg_catalog."C"
);
CREATE TABLE teamwright.sources (
    id text NOT NULL COLLATE pg_catalog."C",
    collection_id text NOT NULL COLLATE pg_catalog."C",
    name text NOT NULL COLLATE pg_catalog."C",
    hash text COLLATE pg_catalog."C",
    pages bigint,
    notes text NOT NULL COLLATE pg_catalog."C",
    created_at bigint NOT NULL
);
CREATE TABLE teamwright.state_replacements (
    session_id text NOT NULL COLLATE pg_catalog."C",
    cause text NOT NULL COLLATE pg_catalog."C",
    at bigint NOT NULL
);
CREATE TABLE teamwright.team_versions (
    team_id text NOT NULL COLLATE pg_catalog."C",
    revision bigint NOT NULL,
    component text NOT NULL COLLATE pg_catalog."C",
    origin text NOT NULL COLLATE pg_catalog."C",
    started_at bigint NOT NULL,
    saved_at bigint NOT NULL,
    superseded_at bigint
);
CREATE TABLE teamwright.teams (
    id text NOT NULL COLLATE pg_catalog."C",
    name text NOT NULL COLLATE pg_catalog."C",
    component text NOT NULL COLLATE pg_catalog."C",
    revision bigint NOT NULL,
    consent text NOT NULL COLLATE pg_catalog."C",
    created_at bigint NOT NULL,
    updated_at bigint NOT NULL,
    deleted_at bigint
);
CREATE TABLE teamwright.texts (
    session_id text NOT NULL COLLATE pg_catalog."C",
    hash text NOT NULL COLLATE pg_catalog."C",
    value text NOT NULL COLLATE pg_catalog."C"
);
CREATE TABLE teamwright.uploads (
    id text NOT NULL COLLATE pg_catalog."C",
    bytes bytea NOT NULL
);
CREATE TABLE teamwright.vector_blocks (
    collection_id text NOT NULL COLLATE pg_catalog."C",
    block bigint NOT NULL,
    version uuid DEFAULT gen_random_uuid() NOT NULL
);
CREATE TABLE teamwright.work_files (
    session_id text NOT NULL COLLATE pg_catalog."C",
    path text NOT NULL COLLATE pg_catalog."C",
    pieces text COLLATE pg_catalog."C",
    size bigint NOT NULL,
    is_executable bigint NOT NULL,
    modified_at bigint NOT NULL
);
INSERT INTO teamwright.api_keys VALUES ('7099ac59f5cc9ae3', 'Shop', 'ac557f9db3e3ebe675d50e0da889995172b5f1541eafc7ce7c11013441f3f123', '4919', 1798788875248, NULL);
INSERT INTO teamwright.collections VALUES ('3b9dd1736bc87fd5', 'manual', '{"type":"local"}', 384, NULL, 1798788881967);
INSERT INTO teamwright.entries VALUES ('cda35673e1fbb654', 1, 'task0', '{"id":"26cf2b87-addf-4b71-89d8-c313f97a9969","source":"user","models_usage":null,"metadata":{},"content":"My colour is teal.","type":"TextMessage","created_at":"2027-01-01T07:34:42.510Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('cda35673e1fbb654', 2, '0:ann/r0/model', '{"type":"ModelCallStarted","call":"0:ann/r0/model","agent":"ann","model":"gpt-4o","message_id":"ba4aac45-ff15-48a1-857a-aab28d5118c4","at":"2027-01-01T07:34:42.523Z"}', '{"lane":"ann","delta":{"set":{"messages":[{"content":"My colour is teal.","source":"user","type":"UserMessage"}],"tools":[{"name":"calculator","description":"@@TRKCbAvzchIPax0V","parameters":{"type":"object","properties":{"expression":{"type":"string","description":"For example (12.5 * 4) ^ 2"}},"required":["expression"],"additionalProperties":false}}],"stream":false}}}');
INSERT INTO teamwright.entries VALUES ('cda35673e1fbb654', 3, '0:ann/r0/model:end', '{"type":"ModelCallFinished","call":"0:ann/r0/model","usage":{"prompt_tokens":11,"completion_tokens":7},"cost":0.025,"at":"2027-01-01T07:34:42.614Z"}', '{"finish_reason":"function_calls","content":[{"id":"call_1_0","arguments":"{\"expression\":\"6 * 7\"}","name":"calculator"}],"thought":null,"usage":{"prompt_tokens":11,"completion_tokens":7},"cached":false,"sent":{"lane":"sent:ann","delta":{"set":{"model":"gpt-4o","messages":[{"role":"user","name":"user","content":"My colour is teal."}],"tools":[{"type":"function","function":{"name":"calculator","description":"@@TRKCbAvzchIPax0V","parameters":{"type":"object","properties":{"expression":{"type":"string","description":"For example (12.5 * 4) ^ 2"}},"required":["expression"],"additionalProperties":false},"strict":false}}],"tool_choice":"auto","stream":false}}}}');
INSERT INTO teamwright.entries VALUES ('cda35673e1fbb654', 4, '0:ann/r0/reply', '{"id":"ba4aac45-ff15-48a1-857a-aab28d5118c4","source":"ann","models_usage":{"prompt_tokens":11,"completion_tokens":7},"metadata":{},"content":[{"id":"call_1_0","arguments":"{\"expression\":\"6 * 7\"}","name":"calculator"}],"type":"ToolCallRequestEvent","created_at":"2027-01-01T07:34:42.615Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('cda35673e1fbb654', 5, '0:ann/r0/c0/tool', '{"type":"ToolCallStarted","call":"0:ann/r0/c0/tool","agent":"ann","tool":{"name":"calculator","call_id":"call_1_0","arguments":{"expression":"6 * 7"}},"at":"2027-01-01T07:34:42.617Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('cda35673e1fbb654', 6, '0:ann/r0/c0/tool:end', '{"type":"ToolCallFinished","call":"0:ann/r0/c0/tool","content":"42","is_error":false,"at":"2027-01-01T07:34:42.656Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('cda35673e1fbb654', 7, '0:ann/r0/results', '{"id":"2f122760-f3bd-4f0c-8912-647396b51796","source":"ann","models_usage":null,"metadata":{},"content":[{"content":"42","name":"calculator","call_id":"call_1_0","is_error":false}],"type":"ToolCallExecutionEvent","created_at":"2027-01-01T07:34:42.657Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('cda35673e1fbb654', 8, '0:ann/reflection/model', '{"type":"ModelCallStarted","call":"0:ann/reflection/model","agent":"ann","model":"gpt-4o","message_id":"00a30f97-24d6-481f-8f83-7013f8a9986e","at":"2027-01-01T07:34:42.657Z"}', '{"lane":"ann","delta":{"keys":[["messages",{"keep":[1,0],"put":[{"content":[{"id":"call_1_0","arguments":"{\"expression\":\"6 * 7\"}","name":"calculator"}],"thought":null,"source":"ann","type":"AssistantMessage"},{"content":[{"content":"42","name":"calculator","call_id":"call_1_0","is_error":false}],"type":"FunctionExecutionResultMessage"}]}],["tools",{"keep":[0,0],"put":[]}]]}}');
INSERT INTO teamwright.entries VALUES ('cda35673e1fbb654', 9, '0:ann/reflection/model:end', '{"type":"ModelCallFinished","call":"0:ann/reflection/model","usage":{"prompt_tokens":11,"completion_tokens":7},"cost":0.025,"at":"2027-01-01T07:34:42.675Z"}', '{"finish_reason":"stop","content":"It is 42.","thought":null,"usage":{"prompt_tokens":11,"completion_tokens":7},"cached":false,"sent":{"lane":"sent:ann","delta":{"keys":[["messages",{"keep":[1,0],"put":[{"role":"assistant","content":null,"tool_calls":[{"id":"call_1_0","type":"function","function":{"name":"calculator","arguments":"{\"expression\":\"6 * 7\"}"}}]},{"role":"tool","tool_call_id":"call_1_0","content":"42"}]}],["tools",null],["tool_choice",null]]}}}');
INSERT INTO teamwright.entries VALUES ('cda35673e1fbb654', 10, '0:ann/reflection/reply', '{"id":"00a30f97-24d6-481f-8f83-7013f8a9986e","source":"ann","models_usage":{"prompt_tokens":11,"completion_tokens":7},"metadata":{},"content":"It is 42.","type":"TextMessage","created_at":"2027-01-01T07:34:42.675Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('cda35673e1fbb654', 11, '1:bob/m0/query', '{"type":"MemoryQueried","agent":"bob","memory":"manual","query":"It is 42.","found":2,"duration_ms":52,"at":"2027-01-01T07:34:42.728Z"}', '{"contents":[{"content":"Oil the chain.","mime_type":"text/plain","metadata":{"source":"bike.txt","score":0.1308,"collection":"manual"}},{"content":"A kettle boils water.","mime_type":"text/plain","metadata":{"source":"kettle.txt","score":0.0767,"collection":"manual"}}]}');
INSERT INTO teamwright.entries VALUES ('cda35673e1fbb654', 12, '1:bob/m0/recalled', '{"id":"abe0741c-14b8-4e08-839d-80868e549eb3","source":"bob","models_usage":null,"metadata":{},"content":[{"content":"Oil the chain.","mime_type":"text/plain","metadata":{"source":"bike.txt","score":0.1308,"collection":"manual"}},{"content":"A kettle boils water.","mime_type":"text/plain","metadata":{"source":"kettle.txt","score":0.0767,"collection":"manual"}}],"type":"MemoryQueryEvent","created_at":"2027-01-01T07:34:42.730Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('cda35673e1fbb654', 13, '1:bob/r0/model', '{"type":"ModelCallStarted","call":"1:bob/r0/model","agent":"bob","model":"gpt-4o","message_id":"91a71eb0-dd6e-4eb8-8d2f-3504ea5670c6","at":"2027-01-01T07:34:42.730Z"}', '{"lane":"bob","delta":{"set":{"messages":[{"content":"My colour is teal.","source":"user","type":"UserMessage"},{"content":"It is 42.","source":"ann","type":"UserMessage"},{"content":"@@zm6mvBrTXHatDqMq","type":"SystemMessage"}],"tools":[],"stream":false}}}');
INSERT INTO teamwright.entries VALUES ('cda35673e1fbb654', 14, '1:bob/r0/model:end', '{"type":"ModelCallFinished","call":"1:bob/r0/model","usage":{"prompt_tokens":11,"completion_tokens":7},"cost":0.025,"at":"2027-01-01T07:34:42.745Z"}', '{"finish_reason":"stop","content":"A kettle boils water.","thought":null,"usage":{"prompt_tokens":11,"completion_tokens":7},"cached":false,"sent":{"lane":"sent:bob","delta":{"set":{"model":"gpt-4o","messages":[{"role":"user","name":"user","content":"My colour is teal."},{"role":"user","name":"ann","content":"It is 42."},{"role":"system","content":"@@zm6mvBrTXHatDqMq"}],"stream":false}}}}');
INSERT INTO teamwright.entries VALUES ('cda35673e1fbb654', 15, '1:bob/r0/reply', '{"id":"91a71eb0-dd6e-4eb8-8d2f-3504ea5670c6","source":"bob","models_usage":{"prompt_tokens":11,"completion_tokens":7},"metadata":{},"content":"A kettle boils water.","type":"TextMessage","created_at":"2027-01-01T07:34:42.745Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('cda35673e1fbb654', 16, 'stopped2', '{"type":"StopDecided","team":"RoundRobinGroupChat","place":"","cause":"turn_limit","reason":"Maximum number of turns 2 reached.","at":"2027-01-01T07:34:42.745Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('cda35673e1fbb654', 17, 'end', '{"type":"RunFinished","status":"completed","stop_reason":"Maximum number of turns 2 reached.","error":null,"state_saved":true,"at":"2027-01-01T07:34:42.749Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('aea692c933751c53', 1, 'task0', '{"id":"c46d025d-0756-48d5-8370-d8eb1540bae3","source":"user","models_usage":null,"metadata":{},"content":"@@UZ04NEyvpcSB2rO-","type":"TextMessage","created_at":"2027-01-01T07:34:43.256Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('aea692c933751c53', 2, '0:ann/r0/model', '{"type":"ModelCallStarted","call":"0:ann/r0/model","agent":"ann","model":"gpt-4o","message_id":"e3f36a2f-6eae-4358-89fb-8f50ef906efe","at":"2027-01-01T07:34:43.256Z"}', '{"lane":"ann","delta":{"keys":[["messages",{"keep":[3,0],"put":[{"content":"It is 42.","thought":null,"source":"ann","type":"AssistantMessage"},{"content":"A kettle boils water.","source":"bob","type":"UserMessage"},{"content":"@@UZ04NEyvpcSB2rO-","source":"user","type":"UserMessage"}]}],["tools",{"keep":[0,0],"put":[{"name":"calculator","description":"@@TRKCbAvzchIPax0V","parameters":{"type":"object","properties":{"expression":{"type":"string","description":"For example (12.5 * 4) ^ 2"}},"required":["expression"],"additionalProperties":false}}]}]]}}');
INSERT INTO teamwright.entries VALUES ('aea692c933751c53', 3, '0:ann/r0/model:end', '{"type":"ModelCallFinished","call":"0:ann/r0/model","usage":{"prompt_tokens":11,"completion_tokens":7},"cost":0.025,"at":"2027-01-01T07:34:43.268Z"}', '{"finish_reason":"function_calls","content":[{"id":"call_4_0","arguments":"{\"expression\":\"6 * 7\"}","name":"calculator"}],"thought":null,"usage":{"prompt_tokens":11,"completion_tokens":7},"cached":false,"sent":{"lane":"sent:ann","delta":{"keys":[["messages",{"keep":[3,0],"put":[{"role":"assistant","content":"It is 42."},{"role":"user","name":"bob","content":"A kettle boils water."},{"role":"user","name":"user","content":"@@UZ04NEyvpcSB2rO-"}]}],["tools",{"set":[{"type":"function","function":{"name":"calculator","description":"@@TRKCbAvzchIPax0V","parameters":{"type":"object","properties":{"expression":{"type":"string","description":"For example (12.5 * 4) ^ 2"}},"required":["expression"],"additionalProperties":false},"strict":false}}]}],["tool_choice",{"set":"auto"}]]}}}');
INSERT INTO teamwright.entries VALUES ('aea692c933751c53', 4, '0:ann/r0/reply', '{"id":"e3f36a2f-6eae-4358-89fb-8f50ef906efe","source":"ann","models_usage":{"prompt_tokens":11,"completion_tokens":7},"metadata":{},"content":[{"id":"call_4_0","arguments":"{\"expression\":\"6 * 7\"}","name":"calculator"}],"type":"ToolCallRequestEvent","created_at":"2027-01-01T07:34:43.268Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('aea692c933751c53', 5, '0:ann/r0/c0/tool', '{"type":"ToolCallStarted","call":"0:ann/r0/c0/tool","agent":"ann","tool":{"name":"calculator","call_id":"call_4_0","arguments":{"expression":"6 * 7"}},"at":"2027-01-01T07:34:43.269Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('aea692c933751c53', 6, '0:ann/r0/c0/tool:end', '{"type":"ToolCallFinished","call":"0:ann/r0/c0/tool","content":"42","is_error":false,"at":"2027-01-01T07:34:43.270Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('aea692c933751c53', 7, '0:ann/r0/results', '{"id":"8a43e51c-930d-44c6-8e21-21ee81cf0e70","source":"ann","models_usage":null,"metadata":{},"content":[{"content":"42","name":"calculator","call_id":"call_4_0","is_error":false}],"type":"ToolCallExecutionEvent","created_at":"2027-01-01T07:34:43.270Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('aea692c933751c53', 8, '0:ann/reflection/model', '{"type":"ModelCallStarted","call":"0:ann/reflection/model","agent":"ann","model":"gpt-4o","message_id":"d4150607-40d2-41c9-8d22-5b6e4f56829d","at":"2027-01-01T07:34:43.274Z"}', '{"lane":"ann","delta":{"keys":[["messages",{"keep":[6,0],"put":[{"content":[{"id":"call_4_0","arguments":"{\"expression\":\"6 * 7\"}","name":"calculator"}],"thought":null,"source":"ann","type":"AssistantMessage"},{"content":[{"content":"42","name":"calculator","call_id":"call_4_0","is_error":false}],"type":"FunctionExecutionResultMessage"}]}],["tools",{"keep":[0,0],"put":[]}]]}}');
INSERT INTO teamwright.entries VALUES ('aea692c933751c53', 9, '0:ann/reflection/model:end', '{"type":"ModelCallFinished","call":"0:ann/reflection/model","usage":{"prompt_tokens":11,"completion_tokens":7},"cost":0.025,"at":"2027-01-01T07:34:43.285Z"}', '{"finish_reason":"stop","content":"It is 42.","thought":null,"usage":{"prompt_tokens":11,"completion_tokens":7},"cached":false,"sent":{"lane":"sent:ann","delta":{"keys":[["messages",{"keep":[6,0],"put":[{"role":"assistant","content":null,"tool_calls":[{"id":"call_4_0","type":"function","function":{"name":"calculator","arguments":"{\"expression\":\"6 * 7\"}"}}]},{"role":"tool","tool_call_id":"call_4_0","content":"42"}]}],["tools",null],["tool_choice",null]]}}}');
INSERT INTO teamwright.entries VALUES ('aea692c933751c53', 10, '0:ann/reflection/reply', '{"id":"d4150607-40d2-41c9-8d22-5b6e4f56829d","source":"ann","models_usage":{"prompt_tokens":11,"completion_tokens":7},"metadata":{},"content":"It is 42.","type":"TextMessage","created_at":"2027-01-01T07:34:43.285Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('aea692c933751c53', 11, '1:bob/m0/query', '{"type":"MemoryQueried","agent":"bob","memory":"manual","query":"It is 42.","found":2,"duration_ms":37,"at":"2027-01-01T07:34:43.323Z"}', '{"contents":[{"content":"Oil the chain.","mime_type":"text/plain","metadata":{"source":"bike.txt","score":0.1308,"collection":"manual"}},{"content":"A kettle boils water.","mime_type":"text/plain","metadata":{"source":"kettle.txt","score":0.0767,"collection":"manual"}}]}');
INSERT INTO teamwright.entries VALUES ('aea692c933751c53', 12, '1:bob/m0/recalled', '{"id":"65501e90-1960-482c-88b3-8be0bb5ddc97","source":"bob","models_usage":null,"metadata":{},"content":[{"content":"Oil the chain.","mime_type":"text/plain","metadata":{"source":"bike.txt","score":0.1308,"collection":"manual"}},{"content":"A kettle boils water.","mime_type":"text/plain","metadata":{"source":"kettle.txt","score":0.0767,"collection":"manual"}}],"type":"MemoryQueryEvent","created_at":"2027-01-01T07:34:43.323Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('aea692c933751c53', 13, '1:bob/r0/model', '{"type":"ModelCallStarted","call":"1:bob/r0/model","agent":"bob","model":"gpt-4o","message_id":"4164ba1e-635f-4d0d-8cc9-9a534605a434","at":"2027-01-01T07:34:43.323Z"}', '{"lane":"bob","delta":{"keys":[["messages",{"keep":[2,1],"put":[{"content":"A kettle boils water.","thought":null,"source":"bob","type":"AssistantMessage"},{"content":"@@UZ04NEyvpcSB2rO-","source":"user","type":"UserMessage"},{"content":"It is 42.","source":"ann","type":"UserMessage"}]}]]}}');
INSERT INTO teamwright.entries VALUES ('aea692c933751c53', 14, '1:bob/r0/model:end', '{"type":"ModelCallFinished","call":"1:bob/r0/model","usage":{"prompt_tokens":11,"completion_tokens":7},"cost":0.025,"at":"2027-01-01T07:34:43.332Z"}', '{"finish_reason":"stop","content":"A kettle boils water.","thought":null,"usage":{"prompt_tokens":11,"completion_tokens":7},"cached":false,"sent":{"lane":"sent:bob","delta":{"keys":[["messages",{"keep":[2,1],"put":[{"role":"assistant","content":"A kettle boils water."},{"role":"user","name":"user","content":"@@UZ04NEyvpcSB2rO-"},{"role":"user","name":"ann","content":"It is 42."}]}]]}}}');
INSERT INTO teamwright.entries VALUES ('aea692c933751c53', 15, '1:bob/r0/reply', '{"id":"4164ba1e-635f-4d0d-8cc9-9a534605a434","source":"bob","models_usage":{"prompt_tokens":11,"completion_tokens":7},"metadata":{},"content":"A kettle boils water.","type":"TextMessage","created_at":"2027-01-01T07:34:43.332Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('aea692c933751c53', 16, 'stopped2', '{"type":"StopDecided","team":"RoundRobinGroupChat","place":"","cause":"turn_limit","reason":"Maximum number of turns 2 reached.","at":"2027-01-01T07:34:43.332Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('aea692c933751c53', 17, 'end', '{"type":"RunFinished","status":"completed","stop_reason":"Maximum number of turns 2 reached.","error":null,"state_saved":true,"at":"2027-01-01T07:34:43.333Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('52654fe4a609ec03', 1, 'task0', '{"id":"26cf2b87-addf-4b71-89d8-c313f97a9969","source":"user","models_usage":null,"metadata":{},"content":"My colour is teal.","type":"TextMessage","created_at":"2027-01-01T07:34:42.510Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('52654fe4a609ec03', 2, '0:ann/r0/model', '{"type":"ModelCallStarted","call":"0:ann/r0/model","agent":"ann","model":"gpt-4o","message_id":"ba4aac45-ff15-48a1-857a-aab28d5118c4","at":"2027-01-01T07:34:42.523Z"}', '{"lane":"ann","delta":{"set":{"messages":[{"content":"My colour is teal.","source":"user","type":"UserMessage"}],"tools":[{"name":"calculator","description":"@@TRKCbAvzchIPax0V","parameters":{"type":"object","properties":{"expression":{"type":"string","description":"For example (12.5 * 4) ^ 2"}},"required":["expression"],"additionalProperties":false}}],"stream":false}}}');
INSERT INTO teamwright.entries VALUES ('52654fe4a609ec03', 3, '0:ann/r0/model:end', '{"type":"ModelCallFinished","call":"0:ann/r0/model","usage":{"prompt_tokens":11,"completion_tokens":7},"cost":0.025,"at":"2027-01-01T07:34:42.614Z"}', '{"finish_reason":"function_calls","content":[{"id":"call_1_0","arguments":"{\"expression\":\"6 * 7\"}","name":"calculator"}],"thought":null,"usage":{"prompt_tokens":11,"completion_tokens":7},"cached":false,"sent":{"lane":"sent:ann","delta":{"set":{"model":"gpt-4o","messages":[{"role":"user","name":"user","content":"My colour is teal."}],"tools":[{"type":"function","function":{"name":"calculator","description":"@@TRKCbAvzchIPax0V","parameters":{"type":"object","properties":{"expression":{"type":"string","description":"For example (12.5 * 4) ^ 2"}},"required":["expression"],"additionalProperties":false},"strict":false}}],"tool_choice":"auto","stream":false}}}}');
INSERT INTO teamwright.entries VALUES ('52654fe4a609ec03', 4, '0:ann/r0/reply', '{"id":"ba4aac45-ff15-48a1-857a-aab28d5118c4","source":"ann","models_usage":{"prompt_tokens":11,"completion_tokens":7},"metadata":{},"content":[{"id":"call_1_0","arguments":"{\"expression\":\"6 * 7\"}","name":"calculator"}],"type":"ToolCallRequestEvent","created_at":"2027-01-01T07:34:42.615Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('52654fe4a609ec03', 5, '0:ann/r0/c0/tool', '{"type":"ToolCallStarted","call":"0:ann/r0/c0/tool","agent":"ann","tool":{"name":"calculator","call_id":"call_1_0","arguments":{"expression":"6 * 7"}},"at":"2027-01-01T07:34:42.617Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('52654fe4a609ec03', 6, '0:ann/r0/c0/tool:end', '{"type":"ToolCallFinished","call":"0:ann/r0/c0/tool","content":"42","is_error":false,"at":"2027-01-01T07:34:42.656Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('52654fe4a609ec03', 7, '0:ann/r0/results', '{"id":"2f122760-f3bd-4f0c-8912-647396b51796","source":"ann","models_usage":null,"metadata":{},"content":[{"content":"42","name":"calculator","call_id":"call_1_0","is_error":false}],"type":"ToolCallExecutionEvent","created_at":"2027-01-01T07:34:42.657Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('52654fe4a609ec03', 8, '0:ann/reflection/model', '{"type":"ModelCallStarted","call":"0:ann/reflection/model","agent":"ann","model":"gpt-4o","message_id":"00a30f97-24d6-481f-8f83-7013f8a9986e","at":"2027-01-01T07:34:42.657Z"}', '{"lane":"ann","delta":{"keys":[["messages",{"keep":[1,0],"put":[{"content":[{"id":"call_1_0","arguments":"{\"expression\":\"6 * 7\"}","name":"calculator"}],"thought":null,"source":"ann","type":"AssistantMessage"},{"content":[{"content":"42","name":"calculator","call_id":"call_1_0","is_error":false}],"type":"FunctionExecutionResultMessage"}]}],["tools",{"keep":[0,0],"put":[]}]]}}');
INSERT INTO teamwright.entries VALUES ('52654fe4a609ec03', 9, '0:ann/reflection/model:end', '{"type":"ModelCallFinished","call":"0:ann/reflection/model","usage":{"prompt_tokens":11,"completion_tokens":7},"cost":0.025,"at":"2027-01-01T07:34:42.675Z"}', '{"finish_reason":"stop","content":"It is 42.","thought":null,"usage":{"prompt_tokens":11,"completion_tokens":7},"cached":false,"sent":{"lane":"sent:ann","delta":{"keys":[["messages",{"keep":[1,0],"put":[{"role":"assistant","content":null,"tool_calls":[{"id":"call_1_0","type":"function","function":{"name":"calculator","arguments":"{\"expression\":\"6 * 7\"}"}}]},{"role":"tool","tool_call_id":"call_1_0","content":"42"}]}],["tools",null],["tool_choice",null]]}}}');
INSERT INTO teamwright.entries VALUES ('52654fe4a609ec03', 10, '0:ann/reflection/reply', '{"id":"00a30f97-24d6-481f-8f83-7013f8a9986e","source":"ann","models_usage":{"prompt_tokens":11,"completion_tokens":7},"metadata":{},"content":"It is 42.","type":"TextMessage","created_at":"2027-01-01T07:34:42.675Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('52654fe4a609ec03', 11, '1:bob/m0/query', '{"type":"MemoryQueried","agent":"bob","memory":"manual","query":"It is 42.","found":2,"duration_ms":52,"at":"2027-01-01T07:34:42.728Z"}', '{"contents":[{"content":"Oil the chain.","mime_type":"text/plain","metadata":{"source":"bike.txt","score":0.1308,"collection":"manual"}},{"content":"A kettle boils water.","mime_type":"text/plain","metadata":{"source":"kettle.txt","score":0.0767,"collection":"manual"}}]}');
INSERT INTO teamwright.entries VALUES ('52654fe4a609ec03', 12, '1:bob/m0/recalled', '{"id":"abe0741c-14b8-4e08-839d-80868e549eb3","source":"bob","models_usage":null,"metadata":{},"content":[{"content":"Oil the chain.","mime_type":"text/plain","metadata":{"source":"bike.txt","score":0.1308,"collection":"manual"}},{"content":"A kettle boils water.","mime_type":"text/plain","metadata":{"source":"kettle.txt","score":0.0767,"collection":"manual"}}],"type":"MemoryQueryEvent","created_at":"2027-01-01T07:34:42.730Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('52654fe4a609ec03', 13, '1:bob/r0/model', '{"type":"ModelCallStarted","call":"1:bob/r0/model","agent":"bob","model":"gpt-4o","message_id":"91a71eb0-dd6e-4eb8-8d2f-3504ea5670c6","at":"2027-01-01T07:34:42.730Z"}', '{"lane":"bob","delta":{"set":{"messages":[{"content":"My colour is teal.","source":"user","type":"UserMessage"},{"content":"It is 42.","source":"ann","type":"UserMessage"},{"content":"@@zm6mvBrTXHatDqMq","type":"SystemMessage"}],"tools":[],"stream":false}}}');
INSERT INTO teamwright.entries VALUES ('52654fe4a609ec03', 14, '1:bob/r0/model:end', '{"type":"ModelCallFinished","call":"1:bob/r0/model","usage":{"prompt_tokens":11,"completion_tokens":7},"cost":0.025,"at":"2027-01-01T07:34:42.745Z"}', '{"finish_reason":"stop","content":"A kettle boils water.","thought":null,"usage":{"prompt_tokens":11,"completion_tokens":7},"cached":false,"sent":{"lane":"sent:bob","delta":{"set":{"model":"gpt-4o","messages":[{"role":"user","name":"user","content":"My colour is teal."},{"role":"user","name":"ann","content":"It is 42."},{"role":"system","content":"@@zm6mvBrTXHatDqMq"}],"stream":false}}}}');
INSERT INTO teamwright.entries VALUES ('52654fe4a609ec03', 15, '1:bob/r0/reply', '{"id":"91a71eb0-dd6e-4eb8-8d2f-3504ea5670c6","source":"bob","models_usage":{"prompt_tokens":11,"completion_tokens":7},"metadata":{},"content":"A kettle boils water.","type":"TextMessage","created_at":"2027-01-01T07:34:42.745Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('52654fe4a609ec03', 16, 'stopped2', '{"type":"StopDecided","team":"RoundRobinGroupChat","place":"","cause":"turn_limit","reason":"Maximum number of turns 2 reached.","at":"2027-01-01T07:34:42.745Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('52654fe4a609ec03', 17, 'end', '{"type":"RunFinished","status":"completed","stop_reason":"Maximum number of turns 2 reached.","error":null,"state_saved":true,"at":"2027-01-01T07:34:42.749Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('96a1ae2395046b7b', 1, 'task0', '{"id":"c46d025d-0756-48d5-8370-d8eb1540bae3","source":"user","models_usage":null,"metadata":{},"content":"@@UZ04NEyvpcSB2rO-","type":"TextMessage","created_at":"2027-01-01T07:34:43.256Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('96a1ae2395046b7b', 2, '0:ann/r0/model', '{"type":"ModelCallStarted","call":"0:ann/r0/model","agent":"ann","model":"gpt-4o","message_id":"e3f36a2f-6eae-4358-89fb-8f50ef906efe","at":"2027-01-01T07:34:43.256Z"}', '{"lane":"ann","delta":{"keys":[["messages",{"keep":[3,0],"put":[{"content":"It is 42.","thought":null,"source":"ann","type":"AssistantMessage"},{"content":"A kettle boils water.","source":"bob","type":"UserMessage"},{"content":"@@UZ04NEyvpcSB2rO-","source":"user","type":"UserMessage"}]}],["tools",{"keep":[0,0],"put":[{"name":"calculator","description":"@@TRKCbAvzchIPax0V","parameters":{"type":"object","properties":{"expression":{"type":"string","description":"For example (12.5 * 4) ^ 2"}},"required":["expression"],"additionalProperties":false}}]}]]}}');
INSERT INTO teamwright.entries VALUES ('96a1ae2395046b7b', 3, '0:ann/r0/model:end', '{"type":"ModelCallFinished","call":"0:ann/r0/model","usage":{"prompt_tokens":11,"completion_tokens":7},"cost":0.025,"at":"2027-01-01T07:34:43.268Z"}', '{"finish_reason":"function_calls","content":[{"id":"call_4_0","arguments":"{\"expression\":\"6 * 7\"}","name":"calculator"}],"thought":null,"usage":{"prompt_tokens":11,"completion_tokens":7},"cached":false,"sent":{"lane":"sent:ann","delta":{"keys":[["messages",{"keep":[3,0],"put":[{"role":"assistant","content":"It is 42."},{"role":"user","name":"bob","content":"A kettle boils water."},{"role":"user","name":"user","content":"@@UZ04NEyvpcSB2rO-"}]}],["tools",{"set":[{"type":"function","function":{"name":"calculator","description":"@@TRKCbAvzchIPax0V","parameters":{"type":"object","properties":{"expression":{"type":"string","description":"For example (12.5 * 4) ^ 2"}},"required":["expression"],"additionalProperties":false},"strict":false}}]}],["tool_choice",{"set":"auto"}]]}}}');
INSERT INTO teamwright.entries VALUES ('96a1ae2395046b7b', 4, '0:ann/r0/reply', '{"id":"e3f36a2f-6eae-4358-89fb-8f50ef906efe","source":"ann","models_usage":{"prompt_tokens":11,"completion_tokens":7},"metadata":{},"content":[{"id":"call_4_0","arguments":"{\"expression\":\"6 * 7\"}","name":"calculator"}],"type":"ToolCallRequestEvent","created_at":"2027-01-01T07:34:43.268Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('96a1ae2395046b7b', 5, '0:ann/r0/c0/tool', '{"type":"ToolCallStarted","call":"0:ann/r0/c0/tool","agent":"ann","tool":{"name":"calculator","call_id":"call_4_0","arguments":{"expression":"6 * 7"}},"at":"2027-01-01T07:34:43.269Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('96a1ae2395046b7b', 6, '0:ann/r0/c0/tool:end', '{"type":"ToolCallFinished","call":"0:ann/r0/c0/tool","content":"42","is_error":false,"at":"2027-01-01T07:34:43.270Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('96a1ae2395046b7b', 7, '0:ann/r0/results', '{"id":"8a43e51c-930d-44c6-8e21-21ee81cf0e70","source":"ann","models_usage":null,"metadata":{},"content":[{"content":"42","name":"calculator","call_id":"call_4_0","is_error":false}],"type":"ToolCallExecutionEvent","created_at":"2027-01-01T07:34:43.270Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('96a1ae2395046b7b', 8, '0:ann/reflection/model', '{"type":"ModelCallStarted","call":"0:ann/reflection/model","agent":"ann","model":"gpt-4o","message_id":"d4150607-40d2-41c9-8d22-5b6e4f56829d","at":"2027-01-01T07:34:43.274Z"}', '{"lane":"ann","delta":{"keys":[["messages",{"keep":[6,0],"put":[{"content":[{"id":"call_4_0","arguments":"{\"expression\":\"6 * 7\"}","name":"calculator"}],"thought":null,"source":"ann","type":"AssistantMessage"},{"content":[{"content":"42","name":"calculator","call_id":"call_4_0","is_error":false}],"type":"FunctionExecutionResultMessage"}]}],["tools",{"keep":[0,0],"put":[]}]]}}');
INSERT INTO teamwright.entries VALUES ('96a1ae2395046b7b', 9, '0:ann/reflection/model:end', '{"type":"ModelCallFinished","call":"0:ann/reflection/model","usage":{"prompt_tokens":11,"completion_tokens":7},"cost":0.025,"at":"2027-01-01T07:34:43.285Z"}', '{"finish_reason":"stop","content":"It is 42.","thought":null,"usage":{"prompt_tokens":11,"completion_tokens":7},"cached":false,"sent":{"lane":"sent:ann","delta":{"keys":[["messages",{"keep":[6,0],"put":[{"role":"assistant","content":null,"tool_calls":[{"id":"call_4_0","type":"function","function":{"name":"calculator","arguments":"{\"expression\":\"6 * 7\"}"}}]},{"role":"tool","tool_call_id":"call_4_0","content":"42"}]}],["tools",null],["tool_choice",null]]}}}');
INSERT INTO teamwright.entries VALUES ('96a1ae2395046b7b', 10, '0:ann/reflection/reply', '{"id":"d4150607-40d2-41c9-8d22-5b6e4f56829d","source":"ann","models_usage":{"prompt_tokens":11,"completion_tokens":7},"metadata":{},"content":"It is 43.","type":"TextMessage","created_at":"2027-01-01T07:34:43.285Z"}', '{"edited":true}');
INSERT INTO teamwright.entries VALUES ('96a1ae2395046b7b', 11, '1:bob/m0/query', '{"type":"MemoryQueried","agent":"bob","memory":"manual","query":"It is 43.","found":2,"duration_ms":37,"at":"2027-01-01T07:34:43.519Z"}', '{"contents":[{"content":"Oil the chain.","mime_type":"text/plain","metadata":{"source":"bike.txt","score":0.1038,"collection":"manual"}},{"content":"A kettle boils water.","mime_type":"text/plain","metadata":{"source":"kettle.txt","score":0.0615,"collection":"manual"}}]}');
INSERT INTO teamwright.entries VALUES ('96a1ae2395046b7b', 12, '1:bob/m0/recalled', '{"id":"65501e90-1960-482c-88b3-8be0bb5ddc97","source":"bob","models_usage":null,"metadata":{},"content":[{"content":"Oil the chain.","mime_type":"text/plain","metadata":{"source":"bike.txt","score":0.1038,"collection":"manual"}},{"content":"A kettle boils water.","mime_type":"text/plain","metadata":{"source":"kettle.txt","score":0.0615,"collection":"manual"}}],"type":"MemoryQueryEvent","created_at":"2027-01-01T07:34:43.520Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('96a1ae2395046b7b', 13, '1:bob/r0/model', '{"type":"ModelCallStarted","call":"1:bob/r0/model","agent":"bob","model":"gpt-4o","message_id":"4164ba1e-635f-4d0d-8cc9-9a534605a434","at":"2027-01-01T07:34:43.520Z"}', '{"lane":"bob","delta":{"keys":[["messages",{"keep":[2,1],"put":[{"content":"A kettle boils water.","thought":null,"source":"bob","type":"AssistantMessage"},{"content":"@@UZ04NEyvpcSB2rO-","source":"user","type":"UserMessage"},{"content":"It is 43.","source":"ann","type":"UserMessage"}]}]]}}');
INSERT INTO teamwright.entries VALUES ('96a1ae2395046b7b', 14, '1:bob/r0/model:end', '{"type":"ModelCallFinished","call":"1:bob/r0/model","usage":{"prompt_tokens":11,"completion_tokens":7},"cost":0.025,"at":"2027-01-01T07:34:43.529Z"}', '{"finish_reason":"stop","content":"A kettle boils water.","thought":null,"usage":{"prompt_tokens":11,"completion_tokens":7},"cached":false,"sent":{"lane":"sent:bob","delta":{"keys":[["messages",{"keep":[2,1],"put":[{"role":"assistant","content":"A kettle boils water."},{"role":"user","name":"user","content":"@@UZ04NEyvpcSB2rO-"},{"role":"user","name":"ann","content":"It is 43."}]}]]}}}');
INSERT INTO teamwright.entries VALUES ('96a1ae2395046b7b', 15, '1:bob/r0/reply', '{"id":"4164ba1e-635f-4d0d-8cc9-9a534605a434","source":"bob","models_usage":{"prompt_tokens":11,"completion_tokens":7},"metadata":{},"content":"A kettle boils water.","type":"TextMessage","created_at":"2027-01-01T07:34:43.529Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('96a1ae2395046b7b', 16, 'stopped2', '{"type":"StopDecided","team":"RoundRobinGroupChat","place":"","cause":"turn_limit","reason":"Maximum number of turns 2 reached.","at":"2027-01-01T07:34:43.529Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('96a1ae2395046b7b', 17, 'end', '{"type":"RunFinished","status":"completed","stop_reason":"Maximum number of turns 2 reached.","error":null,"state_saved":true,"at":"2027-01-01T07:34:43.530Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('71a8cdfae477f238', 1, 'task0', '{"id":"ce9e44f3-9a7c-4998-8a64-3793aa553766","source":"user","models_usage":null,"metadata":{},"content":"Fail.","type":"TextMessage","created_at":"2027-01-01T07:34:43.637Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('71a8cdfae477f238', 2, '0:ann/r0/model', '{"type":"ModelCallStarted","call":"0:ann/r0/model","agent":"ann","model":"gpt-4o","message_id":"fb4d732d-c5b0-47ad-841b-06cc523166e0","at":"2027-01-01T07:34:43.637Z"}', '{"lane":"ann","delta":{"set":{"messages":[{"content":"Fail.","source":"user","type":"UserMessage"}],"tools":[{"name":"calculator","description":"@@TRKCbAvzchIPax0V","parameters":{"type":"object","properties":{"expression":{"type":"string","description":"For example (12.5 * 4) ^ 2"}},"required":["expression"],"additionalProperties":false}}],"stream":false}}}');
INSERT INTO teamwright.entries VALUES ('71a8cdfae477f238', 3, '0:ann/r0/model:end', '{"type":"ModelCallFinished","call":"0:ann/r0/model","error":{"code":"model_failed","message":"@@ci6j1uT4OIMkWlwY"},"at":"2027-01-01T07:34:43.675Z"}', '{"sent":{"lane":"sent:ann","delta":{"set":{"model":"gpt-4o","messages":[{"role":"user","name":"user","content":"Fail."}],"tools":[{"type":"function","function":{"name":"calculator","description":"@@TRKCbAvzchIPax0V","parameters":{"type":"object","properties":{"expression":{"type":"string","description":"For example (12.5 * 4) ^ 2"}},"required":["expression"],"additionalProperties":false},"strict":false}}],"tool_choice":"auto","stream":false}}}}');
INSERT INTO teamwright.entries VALUES ('71a8cdfae477f238', 4, 'end', '{"type":"RunFinished","status":"failed","stop_reason":null,"error":{"code":"model_failed","message":"@@ci6j1uT4OIMkWlwY"},"state_saved":false,"at":"2027-01-01T07:34:43.675Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('fdd7df77358807ea', 1, 'task0', '{"id":"6c6dafd1-0d74-49cd-8814-67795b04d12b","source":"user","models_usage":null,"metadata":{},"content":"Sum.","type":"TextMessage","created_at":"2027-01-01T07:34:43.723Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('fdd7df77358807ea', 2, '0:ann/r0/model', '{"type":"ModelCallStarted","call":"0:ann/r0/model","agent":"ann","model":"gpt-4o","message_id":"e414d1f6-2921-4752-87d1-a40d9d5d5034","at":"2027-01-01T07:34:43.723Z"}', '{"lane":"ann","delta":{"set":{"messages":[{"content":"Sum.","source":"user","type":"UserMessage"}],"tools":[{"name":"calculator","description":"@@TRKCbAvzchIPax0V","parameters":{"type":"object","properties":{"expression":{"type":"string","description":"For example (12.5 * 4) ^ 2"}},"required":["expression"],"additionalProperties":false}}],"stream":false}}}');
INSERT INTO teamwright.entries VALUES ('fdd7df77358807ea', 3, '0:ann/r0/model:end', '{"type":"ModelCallFinished","call":"0:ann/r0/model","usage":{"prompt_tokens":11,"completion_tokens":7},"cost":0.025,"at":"2027-01-01T07:34:43.734Z"}', '{"finish_reason":"function_calls","content":[{"id":"call_9_0","arguments":"{\"expression\":\"6 * 7\"}","name":"calculator"}],"thought":null,"usage":{"prompt_tokens":11,"completion_tokens":7},"cached":false,"sent":{"lane":"sent:ann","delta":{"set":{"model":"gpt-4o","messages":[{"role":"user","name":"user","content":"Sum."}],"tools":[{"type":"function","function":{"name":"calculator","description":"@@TRKCbAvzchIPax0V","parameters":{"type":"object","properties":{"expression":{"type":"string","description":"For example (12.5 * 4) ^ 2"}},"required":["expression"],"additionalProperties":false},"strict":false}}],"tool_choice":"auto","stream":false}}}}');
INSERT INTO teamwright.entries VALUES ('fdd7df77358807ea', 4, '0:ann/r0/reply', '{"id":"e414d1f6-2921-4752-87d1-a40d9d5d5034","source":"ann","models_usage":{"prompt_tokens":11,"completion_tokens":7},"metadata":{},"content":[{"id":"call_9_0","arguments":"{\"expression\":\"6 * 7\"}","name":"calculator"}],"type":"ToolCallRequestEvent","created_at":"2027-01-01T07:34:43.734Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('fdd7df77358807ea', 5, '0:ann/r0/c0/tool', '{"type":"ToolCallStarted","call":"0:ann/r0/c0/tool","agent":"ann","tool":{"name":"calculator","call_id":"call_9_0","arguments":{"expression":"6 * 7"}},"at":"2027-01-01T07:34:43.734Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('fdd7df77358807ea', 6, '0:ann/r0/c0/tool:end', '{"type":"ToolCallFinished","call":"0:ann/r0/c0/tool","content":"42","is_error":false,"at":"2027-01-01T07:34:43.736Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('fdd7df77358807ea', 7, '0:ann/r0/results', '{"id":"0834d4ec-ad02-433f-8005-607f1ce41d0d","source":"ann","models_usage":null,"metadata":{},"content":[{"content":"42","name":"calculator","call_id":"call_9_0","is_error":false}],"type":"ToolCallExecutionEvent","created_at":"2027-01-01T07:34:43.736Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('fdd7df77358807ea', 8, '0:ann/reflection/model', '{"type":"ModelCallStarted","call":"0:ann/reflection/model","agent":"ann","model":"gpt-4o","message_id":"5e8084e0-4439-409a-8502-9e31c9e89b98","at":"2027-01-01T07:34:43.736Z"}', '{"lane":"ann","delta":{"keys":[["messages",{"keep":[1,0],"put":[{"content":[{"id":"call_9_0","arguments":"{\"expression\":\"6 * 7\"}","name":"calculator"}],"thought":null,"source":"ann","type":"AssistantMessage"},{"content":[{"content":"42","name":"calculator","call_id":"call_9_0","is_error":false}],"type":"FunctionExecutionResultMessage"}]}],["tools",{"keep":[0,0],"put":[]}]]}}');
INSERT INTO teamwright.entries VALUES ('fdd7df77358807ea', 9, '0:ann/reflection/model:end', '{"type":"ModelCallFinished","call":"0:ann/reflection/model","usage":{"prompt_tokens":11,"completion_tokens":7},"cost":0.025,"at":"2027-01-01T07:34:43.745Z"}', '{"finish_reason":"stop","content":"It is 42.","thought":null,"usage":{"prompt_tokens":11,"completion_tokens":7},"cached":false,"sent":{"lane":"sent:ann","delta":{"keys":[["messages",{"keep":[1,0],"put":[{"role":"assistant","content":null,"tool_calls":[{"id":"call_9_0","type":"function","function":{"name":"calculator","arguments":"{\"expression\":\"6 * 7\"}"}}]},{"role":"tool","tool_call_id":"call_9_0","content":"42"}]}],["tools",null],["tool_choice",null]]}}}');
INSERT INTO teamwright.entries VALUES ('fdd7df77358807ea', 10, '0:ann/reflection/reply', '{"id":"5e8084e0-4439-409a-8502-9e31c9e89b98","source":"ann","models_usage":{"prompt_tokens":11,"completion_tokens":7},"metadata":{},"content":"It is 42.","type":"TextMessage","created_at":"2027-01-01T07:34:43.745Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('fdd7df77358807ea', 11, 'stopped1', '{"type":"StopDecided","team":"RoundRobinGroupChat","place":"","cause":"turn_limit","reason":"Maximum number of turns 1 reached.","at":"2027-01-01T07:34:43.746Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('fdd7df77358807ea', 12, 'end', '{"type":"RunFinished","status":"completed","stop_reason":"Maximum number of turns 1 reached.","error":null,"state_saved":true,"at":"2027-01-01T07:34:43.754Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('3f2222c836c49a60', 1, 'task0', '{"id":"407be437-b44a-44d7-8e91-659709db3220","source":"user","models_usage":null,"metadata":{},"content":"Add.","type":"TextMessage","created_at":"2027-01-01T07:34:43.818Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('3f2222c836c49a60', 2, '0:ann/r0/model', '{"type":"ModelCallStarted","call":"0:ann/r0/model","agent":"ann","model":"gpt-4o","message_id":"c3b329ac-b43b-4bd3-8632-88320c2bc8a4","at":"2027-01-01T07:34:43.818Z"}', '{"lane":"ann","delta":{"set":{"messages":[{"content":"Add.","source":"user","type":"UserMessage"}],"tools":[{"name":"calculator","description":"@@TRKCbAvzchIPax0V","parameters":{"type":"object","properties":{"expression":{"type":"string","description":"For example (12.5 * 4) ^ 2"}},"required":["expression"],"additionalProperties":false}}],"stream":false}}}');
INSERT INTO teamwright.entries VALUES ('3f2222c836c49a60', 3, '0:ann/r0/model:end', '{"type":"ModelCallFinished","call":"0:ann/r0/model","usage":{"prompt_tokens":11,"completion_tokens":7},"cost":0.025,"at":"2027-01-01T07:34:43.838Z"}', '{"finish_reason":"function_calls","content":[{"id":"call_11_0","arguments":"{\"expression\":\"6 * 7\"}","name":"calculator"}],"thought":null,"usage":{"prompt_tokens":11,"completion_tokens":7},"cached":false,"sent":{"lane":"sent:ann","delta":{"set":{"model":"gpt-4o","messages":[{"role":"user","name":"user","content":"Add."}],"tools":[{"type":"function","function":{"name":"calculator","description":"@@TRKCbAvzchIPax0V","parameters":{"type":"object","properties":{"expression":{"type":"string","description":"For example (12.5 * 4) ^ 2"}},"required":["expression"],"additionalProperties":false},"strict":false}}],"tool_choice":"auto","stream":false}}}}');
INSERT INTO teamwright.entries VALUES ('3f2222c836c49a60', 4, '0:ann/r0/reply', '{"id":"c3b329ac-b43b-4bd3-8632-88320c2bc8a4","source":"ann","models_usage":{"prompt_tokens":11,"completion_tokens":7},"metadata":{},"content":[{"id":"call_11_0","arguments":"{\"expression\":\"6 * 7\"}","name":"calculator"}],"type":"ToolCallRequestEvent","created_at":"2027-01-01T07:34:43.838Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('3f2222c836c49a60', 5, '0:ann/r0/c0/approval', '{"type":"InputRequested","request":{"requestId":"98dfcc86-48ec-4462-859d-0b9bdc2d3254","agent":"ann","kind":"approval","tool":{"name":"calculator","call_id":"call_11_0","arguments":{"expression":"6 * 7"}}},"at":"2027-01-01T07:34:43.839Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('068cf7f32459d84c', 1, 'task0', '{"id":"9f98eab6-dadd-4ad4-82a6-151a22e46bde","source":"user","models_usage":null,"metadata":{},"content":"Ask.","type":"TextMessage","created_at":"2027-01-01T07:34:44.027Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('068cf7f32459d84c', 2, '0:ann/r0/model', '{"type":"ModelCallStarted","call":"0:ann/r0/model","agent":"ann","model":"gpt-4o","message_id":"c1f1ad48-46a2-480c-8c16-256e9bc82231","at":"2027-01-01T07:34:44.027Z"}', '{"lane":"ann","delta":{"set":{"messages":[{"content":"Ask.","source":"user","type":"UserMessage"}],"tools":[],"stream":false}}}');
INSERT INTO teamwright.entries VALUES ('068cf7f32459d84c', 3, '0:ann/r0/model:end', '{"type":"ModelCallFinished","call":"0:ann/r0/model","usage":{"prompt_tokens":11,"completion_tokens":7},"cost":0.025,"at":"2027-01-01T07:34:44.041Z"}', '{"finish_reason":"stop","content":"A kettle boils water.","thought":null,"usage":{"prompt_tokens":11,"completion_tokens":7},"cached":false,"sent":{"lane":"sent:ann","delta":{"set":{"model":"gpt-4o","messages":[{"role":"user","name":"user","content":"Ask."}],"stream":false}}}}');
INSERT INTO teamwright.entries VALUES ('068cf7f32459d84c', 4, '0:ann/r0/reply', '{"id":"c1f1ad48-46a2-480c-8c16-256e9bc82231","source":"ann","models_usage":{"prompt_tokens":11,"completion_tokens":7},"metadata":{},"content":"A kettle boils water.","type":"TextMessage","created_at":"2027-01-01T07:34:44.041Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('068cf7f32459d84c', 5, '1:person/request', '{"id":"7b400015-e8cc-4f55-877b-26eed7425b10","source":"person","models_usage":null,"metadata":{},"request_id":"ef9688b4-1e76-49ee-8453-b953876f2c6a","content":"","type":"UserInputRequestedEvent","created_at":"2027-01-01T07:34:44.042Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('068cf7f32459d84c', 6, '1:person/question', '{"type":"InputRequested","request":{"requestId":"ef9688b4-1e76-49ee-8453-b953876f2c6a","agent":"person","kind":"question"},"at":"2027-01-01T07:34:44.046Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('fa90ab135eeb04c3', 1, 'task0', '{"id":"41b02276-ba25-427a-8537-f68a621620e3","source":"user","models_usage":null,"metadata":{},"content":"Hang.","type":"TextMessage","created_at":"2027-01-01T07:34:44.191Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('fa90ab135eeb04c3', 2, '0:ann/r0/model', '{"type":"ModelCallStarted","call":"0:ann/r0/model","agent":"ann","model":"gpt-4o","message_id":"cd70a87b-be50-42f6-8762-b77d7973aaf3","at":"2027-01-01T07:34:44.192Z"}', '{"lane":"ann","delta":{"set":{"messages":[{"content":"Hang.","source":"user","type":"UserMessage"}],"tools":[{"name":"calculator","description":"@@TRKCbAvzchIPax0V","parameters":{"type":"object","properties":{"expression":{"type":"string","description":"For example (12.5 * 4) ^ 2"}},"required":["expression"],"additionalProperties":false}}],"stream":false}}}');
INSERT INTO teamwright.entries VALUES ('fa90ab135eeb04c3', 3, '0:ann/r0/model:end', '{"type":"ModelCallFinished","call":"0:ann/r0/model","usage":{"prompt_tokens":11,"completion_tokens":7},"cost":0.025,"at":"2027-01-01T07:34:44.205Z"}', '{"finish_reason":"function_calls","content":[{"id":"call_13_0","arguments":"{\"expression\":\"6 * 7\"}","name":"calculator"}],"thought":null,"usage":{"prompt_tokens":11,"completion_tokens":7},"cached":false,"sent":{"lane":"sent:ann","delta":{"set":{"model":"gpt-4o","messages":[{"role":"user","name":"user","content":"Hang."}],"tools":[{"type":"function","function":{"name":"calculator","description":"@@TRKCbAvzchIPax0V","parameters":{"type":"object","properties":{"expression":{"type":"string","description":"For example (12.5 * 4) ^ 2"}},"required":["expression"],"additionalProperties":false},"strict":false}}],"tool_choice":"auto","stream":false}}}}');
INSERT INTO teamwright.entries VALUES ('fa90ab135eeb04c3', 4, '0:ann/r0/reply', '{"id":"cd70a87b-be50-42f6-8762-b77d7973aaf3","source":"ann","models_usage":{"prompt_tokens":11,"completion_tokens":7},"metadata":{},"content":[{"id":"call_13_0","arguments":"{\"expression\":\"6 * 7\"}","name":"calculator"}],"type":"ToolCallRequestEvent","created_at":"2027-01-01T07:34:44.205Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('fa90ab135eeb04c3', 5, '0:ann/r0/c0/tool', '{"type":"ToolCallStarted","call":"0:ann/r0/c0/tool","agent":"ann","tool":{"name":"calculator","call_id":"call_13_0","arguments":{"expression":"6 * 7"}},"at":"2027-01-01T07:34:44.206Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('fa90ab135eeb04c3', 6, '0:ann/r0/c0/tool:end', '{"type":"ToolCallFinished","call":"0:ann/r0/c0/tool","content":"42","is_error":false,"at":"2027-01-01T07:34:44.209Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('fa90ab135eeb04c3', 7, '0:ann/r0/results', '{"id":"9be4c3ed-1703-4089-816d-00bf6c1f0a39","source":"ann","models_usage":null,"metadata":{},"content":[{"content":"42","name":"calculator","call_id":"call_13_0","is_error":false}],"type":"ToolCallExecutionEvent","created_at":"2027-01-01T07:34:44.209Z"}', NULL);
INSERT INTO teamwright.entries VALUES ('fa90ab135eeb04c3', 8, '0:ann/reflection/model', '{"type":"ModelCallStarted","call":"0:ann/reflection/model","agent":"ann","model":"gpt-4o","message_id":"95e8c6eb-212e-463d-8ad3-b872761f316e","at":"2027-01-01T07:34:44.209Z"}', '{"lane":"ann","delta":{"keys":[["messages",{"keep":[1,0],"put":[{"content":[{"id":"call_13_0","arguments":"{\"expression\":\"6 * 7\"}","name":"calculator"}],"thought":null,"source":"ann","type":"AssistantMessage"},{"content":[{"content":"42","name":"calculator","call_id":"call_13_0","is_error":false}],"type":"FunctionExecutionResultMessage"}]}],["tools",{"keep":[0,0],"put":[]}]]}}');
INSERT INTO teamwright.file_pieces VALUES ('e58467aacbee4927', 'Ksr4iL-KqY3mH7qx3IKawFF9NvQ-tw7jAhs4Od21MH8', '\x4d696c6b2c2074776f207375676172732e');
INSERT INTO teamwright.file_pieces VALUES ('f4165e89e67dce16', 'Ksr4iL-KqY3mH7qx3IKawFF9NvQ-tw7jAhs4Od21MH8', '\x4d696c6b2c2074776f207375676172732e');
INSERT INTO teamwright.galleries VALUES ('a0a39b753a8dde3c', 'ab09827562440163334ba7611b7e7db95ba051c7c0243f004bebc9257305bfd9', NULL, '{"about":{"id":"ours","name":"Ours"},"parts":[{"provider":"autogen_agentchat.teams.RoundRobinGroupChat","component_type":"team","config":{"participants":[{"provider":"autogen_agentchat.agents.AssistantAgent","component_type":"agent","config":{"name":"ann","model_client":{"provider":"autogen_ext.models.openai.OpenAIChatCompletionClient","component_type":"model","config":{"model":"gpt-4o","api_key":"${MODEL_KEY}"}},"tools":[{"provider":"teamwright.tools.Calculator","component_type":"tool","config":{}}],"reflect_on_tool_use":true}}],"max_turns":1},"label":"Adder"}]}', 1798788876518);
INSERT INTO teamwright.library_parts VALUES ('fa12d9b9138e1574', 'Sums', '{"provider":"teamwright.tools.Calculator","component_type":"tool","config":{}}', 0, NULL);
INSERT INTO teamwright.migrations VALUES ('0001_tables.sql');
INSERT INTO teamwright.migrations VALUES ('0002_indexes.sql');
INSERT INTO teamwright.migrations VALUES ('0003_files.sql');
INSERT INTO teamwright.passage_totals VALUES ('3b9dd1736bc87fd5', 2, 7);
INSERT INTO teamwright.passage_vectors VALUES (1, '3b9dd1736bc87fd5', '\x06be8bbd7b0104bc3ed06ebd2084c83c8cd669bd8c463fbc9d7a593d76b2a7bd996ca6bca12689bdedf18abd63b0c5bd7a0a933c450ecebc1174aabdb26176bdf7fcf7bdc9d60c3c9792a93c0c5fefbd23dd90bd0ae3b1bb66fb593ddd09a23d27c8753da676a33d5739803dd5f19a3dc780afbc1cccb03de53be33cfa5d113c62f5aabd30dc6d3c3e6d9ebc183307bdad54a8bcbfaba93cd19d49bd0c64d0bcc802e03b7395d73c3e191c3d50b39b3da962bab9848acd3d409a0bbc5c477f3b831633bbdf11c9bdb9ef2bbc46d85bbc8d571bbd8d45e23d116f1bbdb4cdb9bda358123d018d2b3ddd2f223d85c0d03d156ec1bd7801a93c5d2a8ebd4282cb3d6a56243dbdb922bd736c46bd33e8b5bb701565bd7114e93a3a9f7b3da7c74d3cb225243c1d1482bd3d7c3a3cd92263bd31ae163c79f53fbcc6904ebded6cdd3dd8428abdc54b0b3d0e6ec0bc0c8c093daf002ebd943a303c38af8e3da8cc69bc9100eb3a313ee23b04a8acbbca71423d41ab69bd1010ea3c0ae4bd3c1516983d9e10d53dbe19edbb7f24b73c5f1cb0bc341d69bdc1083f3d3f0cccbd75649d3d3a13cf3dd7ae7a3c4a8f323b6d3396bae5f8a83c60ba77bdd9379abd8791123c8578dabca6295b3d670e24bc39f8afbde11a923c323549bca9e1d9bd0f51c33ab7fd6dbcc79747bd07592ebdc2d875b97d5a95bd5f440b3d13e4bcbdf303028a510e87bb87b295bc60da563d4a062e3c3332c9bb9879b6bab045a8bd4fb6b33cf4ad0f3b157e8a3d35d7ab3d8ab2fc3bc09af5bc4323a13dabd6333d0f6e58bdb203263daf837a3dc91812bd8f9e39bd2e4ac6bc6b3e9d3bb18e903cbe56f2bc1586cbbcf4b1e6bbd6139e3c5c0f0cbd2aa6a13b306b3c3b2e14053d253083bdac0ef0bcf43710bd346d81bd7f5b33bbd05f52bc2fd636bd644ec63c2c9a903ddfe6b1bcc8d0c7bc27c34ebcac3d3a3dc6ada23c384b903cdd60b4bd178a17bc834b7a3d0a7aa1bcefd0193cdfe381bdadc22b3d732003bc153ffe3cbb5c93bb6dbce93c5b96a23c9784323d6394af3c888490bd1fee0cbd1f84b0bd6d06bfbba61ef73c799a6cbd1a4c703c74cdadbcb2c8d13cadd2843c96a3bcbd57b6763c0989373d532092bc77c9b23cfa9cecbcca0c553d6c083fbdc39fbaba3cfeaa3df78d993bccfd51bd43b798384d69063dae149c3ce669a3bc33f357bd64fe233d31a124bcabf0d83d5be340bddff1bcbbe8b58d3d6eb158bd918db5bcaee9a709e3e791ba899b56bc5ac994bd45cf713cf8a9793d0ca606be15cf713bb2c53d3d3267703de1a3ad3c60c6aebbd1a8f8bc1616023d6a29e73d6cf296bd24d3553cd75727bd1bdf643df15d7a3d931a883d68b40b3d20c68c3d72712d3d22498fbd50a9fbba954d23bdcfd0813b2b2d493c8f88d53b675c323df3d922bd778bc23b12bb313b1ce8c5bb7192bc3bf30c5c3df193093eaaf117bd7294cdb941b31f3dc7a5763d967959bc4337053d06a0d7bc870a563d0119ed3d55fc4d3d6d63d03c2bd19e3b25189f3dc60c063d5b5668bddffaadbc80c4723de8ebca3c5e0a0ebef065d43bf21ccebd47c255bdd34304bd9ff3a83d5f58543d6a48ad3decbc443d98eae0bd3c90613ddb442a3c7d2a563d8f5d9d3cb4b581bda7286f3b894488bdc60ebfbbd2bf93bdaf3e03bc10c0d33c728839bcf06c693dbeb8743bccab96bc67b57a3d0b67183e39156cbdac975ebd9a297b3da6d18dbde57c743d9de3eebc94d61cbd79252f3ddb532eba4678043d4dc23fbc735aeebcd1381fbda1ba75b2ad40bdbd2a9fcdbcbaab9b3c46ea693c0250743dc5e9413d2c48963dd7c42dbdeb8f5d3d0eab2dbc0d8eb4bd19bd0abbdd497a3dc128383ca6e59fbcba0f113db5a4123cd774aabc9c1bc53c142df63c5dbe3a3d2794523cb7ab803dad5cf1bcc28890bca2430ebd3fec3e3de5a5643bab542abd7f3a473c72b743bd7e55523b615596bc85623c3dc925d33c30b57bbda9d53ebc45a5b73ca60ad9bb1b5bebbc896cb7bda8ce1a3d5917c5bcc4a94cbd25a796bc3ead143c8dbd8cbd653eac3cd85d7c3d36478c3d5390f83ddb8139bdfaca313ebc4455bde564db3b9210323dbfa1803d384dafbc1c15debc42949abd662e3c3dc4630f3d3947983de168643c');
INSERT INTO teamwright.passage_vectors VALUES (2, '3b9dd1736bc87fd5', '\xa60e91bc89b64d3da41cf63d6405273d2f04593c22379cbb2c0a41bc543367bc359db13c155050bd198f5d397cce9d3dd9e3a1ba6b084cbd65f5d0bce02dd23c1522203c0ef13a3d171533bc3009d3bde5ddda3ca1e83c3dbf413cbc3cd0d73c8464bdbdf2563e3c7530e43c04cdfebbd46e7dbce552c8bd31ef303db449de3ce0798bbd88ba46bd539404bd045bbb3da11d4b3de28c1a3a9335613da29a82bcfcf88c3d02188dbd5c941e3d55fb5ebdf2fa66bda7c434bd2404473bb0eb553c13a4a53d2e05673c033f5d3c65cee2bc22fc31bd2cd0373c3855b03d26876f3ca7af963b5b391cbda81e003d0008913c10ab8cbcb1c76d3cae0276bdef35d03da3d3b93b191755bd8a78423db365ea3c25491bbd77d7a03df5d9d83c25b56c3c0b1e25bd262f953c9018483d241d8bbdf612bdbc0497d8bd895a9d3d52e6a0bc67b312bdda95c6bc973651bdadcd153d5bdc893ce5daac3d7a075f3d50a378bc70b1893c5681633d0139a2bd799a66bdc439c2bcac4d1c3cbc10bf3cb039c23c80b113bdf4ccc93aa065afbd87a0f43d689a6f3de962573da83519bdaed6a5bd1ecc30bd0190203d0c97acbc771c593d8c79213cf01116bc09233ebda6606ebc84eba8bcd01617bd1af6cdbd58c93ebdedc7823d75f103bd8d5a07bdfa499abb053e4e3db63e7a3d281c50bc2c33af3dcb0f1ebd88d3b1bd83a6703dbe5c1d8ab0c1a9bd4fa3b1bcbe5a453ddcc7753cbba7023dc441983c208b6fbd73d66fbddb871cbd30c75d3dd07ad13c162084bd39cd61bd46003c3c62a74a3b5a4075bdf847243d83054d3d3364353d7cb513bd8889dcbcc5cada3c46ee2a3c30d5083de4fccf3c673b3ebda205cd3c1b3744bc69061b3ce6a21d3dc30ef03cce26f0bb83c2c33c72081c3d6ffa8dba835c4f3ddf117c3c034703bd976d68bdc9192bbd6e42ccbc77712b3de9d77ebd63e9a2bc337369bdfa94853de789873d0808833c27c47abd00ed183d76f2c63d8f56323d0185f33c3927943b10ba41bd767e9abb1ec9e03aca5e81bd0b18fa3cfaff0c3c3558463d0850b83d13e945bd4302e13df962033cec69d5bc035c23bcc73ce43cd06b10bd993c0b3d7ab011bde2ad0fbd4901973d20f7f93c077bd63b21d6a23c9558fcbd759a9cbc3002bdbc7984cebc44e5e0bcb5b067bd635f023b8188a03db3aed03c211f3a3bcadb27bd4c3d163d7dbf803da18de33dae8d2bbdbbd68abd9ecbac3d8e44913d9c43a6bcbe4ec809590bbc3b677e2c3d2a4edf3d1e905dbc0fa3e1bc788326bd9263d33b0641d9bac4b1babd6cbb1a3d80caf33a0a6b3cbb1a47e6bc0b9e003d61e2cd3d459b2c3da721953d1d8f8e3d1849e4bb3d9b77bc6f04a6bb5875283ccbd606bd1e53113ef76327bdfc77c13d49ee573d5bc22c3d94b980bd23c621bc60e7483c1e0521bde0804ebde5920bbd597d0abe5f9cf33d1b778f3b51bbb93c042dcabc6faf43bd3e05863d467335bc09386abd6655203d682670bd0dfc103c5f94573dc42583bdd1f4e63b44778fbb22c0b2bcdc9c973c5bc6e93c08ff87bdcf42a93b4e142b3db067e73bf2f94a3c48d5233d4570a83a816e60bded4a3c3dec6a303cfdaf193d1f0129bc50594bbd4298f2bc3afde0bd1f1bb23cd6dfcf3c36f2233c25d3163ee90d2abdc4014abd523857ba8bc848bc5d2784bd7fc8a7bd30a731bdfc6e2f3c1729193dfc4585bdb59f34bdbea5453ca225b43c56d45cbdbc33f93cca7847bc447a6a3d432fc4bdb379a1b916957f3b8b1663bde394b73c120624bbef4d66b202e111bd626b38bd8c603d3d49317abdec2a91bd7494843d7622eb3c7418743d3bf91b3dc2645ebc7fdd9939f6c6b63d4a705e3bfe2dcb3d280d373db9dba5bcd5d4a1bd06a0693c2dd451bd4d6c20bde3d680bd09e011bb97f33abaaeb2b13dc18602bd207b4ebdaa158f3d1bf75e3d7ba4de3cdbc5e13d488f253c8ad6763c822cdcbd3aa8233cf28607bd889727bd649699bdaf4bdb3ca155c13ce1ddbf3ccfa98fbd8461d83dd053c9bc56e1febc6ebe73bde28da6bd8244e1bdc70cdb3c084344bd375c203cc6d65a3d665791bb156ddd3c6109233d018fa33d4dd802bea3d0cf3ccfde18bc19c0f5bdd79ec2bb29aeb0bce2387ebd455e1d3e165d00bd');
INSERT INTO teamwright.passage_words VALUES (1, '3b9dd1736bc87fd5', 4, ' a  kettl  boil  water ');
INSERT INTO teamwright.passage_words VALUES (2, '3b9dd1736bc87fd5', 3, ' oil  the  chain ');
INSERT INTO teamwright.passages VALUES (1, '3b9dd1736bc87fd5', 'cf5bc5fb6704792f', NULL, 'A kettle boils water.', 2);
INSERT INTO teamwright.passages VALUES (2, '3b9dd1736bc87fd5', '48111b401b10fa0a', NULL, 'Oil the chain.', 2);
INSERT INTO teamwright.prices VALUES ('gpt-4o', 'gpt-4o', 1000, 2000);
INSERT INTO teamwright.questions VALUES ('3f2222c836c49a60', '98dfcc86-48ec-4462-859d-0b9bdc2d3254', '{"requestId":"98dfcc86-48ec-4462-859d-0b9bdc2d3254","agent":"ann","kind":"approval","tool":{"name":"calculator","call_id":"call_11_0","arguments":{"expression":"6 * 7"}}}', NULL, NULL);
INSERT INTO teamwright.questions VALUES ('068cf7f32459d84c', 'ef9688b4-1e76-49ee-8453-b953876f2c6a', '{"requestId":"ef9688b4-1e76-49ee-8453-b953876f2c6a","agent":"person","kind":"question"}', NULL, NULL);
INSERT INTO teamwright.runs VALUES ('cda35673e1fbb654', 'e58467aacbee4927', 1, 'completed', '{"team":"@@udgwr15MFehl_cNC","task":"My colour is teal.","consent":["grant read your collection “manual”"],"seed":"0538c8e7a107ab3a"}', 1, 0, 1, NULL, 0, 0, NULL, NULL, '{"stopReason":"Maximum number of turns 2 reached.","error":null}', 1798788882452, 1798788882754);
INSERT INTO teamwright.runs VALUES ('aea692c933751c53', 'e58467aacbee4927', 2, 'completed', '{"team":"@@udgwr15MFehl_cNC","task":"@@UZ04NEyvpcSB2rO-","consent":["grant read your collection “manual”"],"seed":"3e4989b19cdfafb3"}', 1, 1, 2, NULL, 0, 0, NULL, NULL, '{"stopReason":"Maximum number of turns 2 reached.","error":null}', 1798788883176, 1798788883334);
INSERT INTO teamwright.runs VALUES ('52654fe4a609ec03', 'f4165e89e67dce16', 1, 'completed', '{"team":"@@udgwr15MFehl_cNC","task":"My colour is teal.","consent":["grant read your collection “manual”"],"seed":"0538c8e7a107ab3a"}', 1, 0, 1, '{"kind":"copy","runId":"cda35673e1fbb654","sessionId":"e58467aacbee4927","eventId":17,"inheritedUntil":17}', 0, 0, NULL, NULL, '{"stopReason":"Maximum number of turns 2 reached.","error":null}', 1798788882452, 1798788882754);
INSERT INTO teamwright.runs VALUES ('96a1ae2395046b7b', 'f4165e89e67dce16', 2, 'completed', '{"team":"@@udgwr15MFehl_cNC","task":"@@UZ04NEyvpcSB2rO-","consent":["grant read your collection “manual”"],"seed":"3e4989b19cdfafb3","earlierTeams":[],"clockLag":99}', 1, 1, 2, '{"kind":"fork","runId":"aea692c933751c53","sessionId":"e58467aacbee4927","eventId":10,"inheritedUntil":10,"hasNewTeam":false,"isEdited":true}', 0, 0, NULL, NULL, '{"stopReason":"Maximum number of turns 2 reached.","error":null}', 1798788883436, 1798788883534);
INSERT INTO teamwright.runs VALUES ('71a8cdfae477f238', 'f203c364aca99a41', 1, 'failed', '{"team":"@@s5xbPOFAmQbjprcS","task":"Fail.","consent":[],"seed":"e0b17da3ea7fabda"}', 1, 0, 0, NULL, 0, 0, NULL, NULL, '{"stopReason":null,"error":{"code":"model_failed","message":"gpt-4o at http://127.0.0.1:38961/v1 failed (400 The request is refused); check the model''s settings."}}', 1798788883617, 1798788883675);
INSERT INTO teamwright.runs VALUES ('fdd7df77358807ea', '76097ef864a09a9c', 1, 'completed', '{"team":"@@s5xbPOFAmQbjprcS","task":[{"source":"user","models_usage":null,"metadata":{},"content":"Sum.","type":"TextMessage"}],"consent":[],"seed":"2ff19ec92e275575"}', 1, 0, 1, NULL, 0, 0, NULL, NULL, '{"stopReason":"Maximum number of turns 1 reached.","error":null}', 1798788883711, 1798788883754);
INSERT INTO teamwright.runs VALUES ('3f2222c836c49a60', 'e48deb2611f98e89', 1, 'waiting', '{"team":"@@eWkqrwyHgRw90TAb","task":"Add.","consent":[],"seed":"39c8418ccd16e741"}', 1, 0, NULL, NULL, 0, 0, NULL, NULL, NULL, 1798788883795, NULL);
INSERT INTO teamwright.runs VALUES ('068cf7f32459d84c', '2f33ba994d98a64b', 1, 'waiting', '{"team":"@@kWBEWNK9UEQ2ftpR","task":"Ask.","consent":[],"seed":"48da9affdb58d623"}', 1, 0, NULL, NULL, 0, 0, NULL, NULL, NULL, 1798788883990, NULL);
INSERT INTO teamwright.runs VALUES ('fa90ab135eeb04c3', '55568d7662bba319', 1, 'queued', '{"team":"@@s5xbPOFAmQbjprcS","task":"Hang.","consent":[],"seed":"f2ece7cf6570e00b"}', 1, 0, NULL, NULL, 0, 0, NULL, NULL, NULL, 1798788884175, NULL);
INSERT INTO teamwright.search_places VALUES (1, 'e58467aacbee4927', '', 0);
INSERT INTO teamwright.search_places VALUES (2, 'f4165e89e67dce16', '', 0);
INSERT INTO teamwright.search_places VALUES (3, 'f203c364aca99a41', '', 0);
INSERT INTO teamwright.search_places VALUES (4, '76097ef864a09a9c', '', 0);
INSERT INTO teamwright.search_places VALUES (5, 'e48deb2611f98e89', '', 0);
INSERT INTO teamwright.search_places VALUES (6, '2f33ba994d98a64b', '', 0);
INSERT INTO teamwright.search_places VALUES (7, '55568d7662bba319', '', 0);
INSERT INTO teamwright.search_places VALUES (8, 'e58467aacbee4927', 'cda35673e1fbb654', 1);
INSERT INTO teamwright.search_places VALUES (9, 'e58467aacbee4927', 'cda35673e1fbb654', 7);
INSERT INTO teamwright.search_places VALUES (10, 'e58467aacbee4927', 'cda35673e1fbb654', 10);
INSERT INTO teamwright.search_places VALUES (11, 'e58467aacbee4927', 'cda35673e1fbb654', 15);
INSERT INTO teamwright.search_places VALUES (12, '76097ef864a09a9c', 'fdd7df77358807ea', 1);
INSERT INTO teamwright.search_places VALUES (13, '76097ef864a09a9c', 'fdd7df77358807ea', 7);
INSERT INTO teamwright.search_places VALUES (14, '76097ef864a09a9c', 'fdd7df77358807ea', 10);
INSERT INTO teamwright.search_places VALUES (15, 'e48deb2611f98e89', '3f2222c836c49a60', 1);
INSERT INTO teamwright.search_places VALUES (16, 'f4165e89e67dce16', '96a1ae2395046b7b', 1);
INSERT INTO teamwright.search_places VALUES (17, 'f4165e89e67dce16', '96a1ae2395046b7b', 7);
INSERT INTO teamwright.search_places VALUES (18, 'f4165e89e67dce16', '96a1ae2395046b7b', 10);
INSERT INTO teamwright.search_places VALUES (19, 'f4165e89e67dce16', '96a1ae2395046b7b', 15);
INSERT INTO teamwright.search_places VALUES (20, '2f33ba994d98a64b', '068cf7f32459d84c', 1);
INSERT INTO teamwright.search_places VALUES (21, '2f33ba994d98a64b', '068cf7f32459d84c', 4);
INSERT INTO teamwright.search_places VALUES (22, '55568d7662bba319', 'fa90ab135eeb04c3', 1);
INSERT INTO teamwright.search_places VALUES (23, '55568d7662bba319', 'fa90ab135eeb04c3', 7);
INSERT INTO teamwright.search_places VALUES (24, 'f4165e89e67dce16', '52654fe4a609ec03', 1);
INSERT INTO teamwright.search_places VALUES (25, 'f4165e89e67dce16', '52654fe4a609ec03', 7);
INSERT INTO teamwright.search_places VALUES (26, 'f4165e89e67dce16', '52654fe4a609ec03', 10);
INSERT INTO teamwright.search_places VALUES (27, 'f4165e89e67dce16', '52654fe4a609ec03', 15);
INSERT INTO teamwright.search_places VALUES (28, 'f203c364aca99a41', '71a8cdfae477f238', 1);
INSERT INTO teamwright.search_places VALUES (29, 'e58467aacbee4927', 'aea692c933751c53', 1);
INSERT INTO teamwright.search_places VALUES (30, 'e58467aacbee4927', 'aea692c933751c53', 7);
INSERT INTO teamwright.search_places VALUES (31, 'e58467aacbee4927', 'aea692c933751c53', 10);
INSERT INTO teamwright.search_places VALUES (32, 'e58467aacbee4927', 'aea692c933751c53', 15);
INSERT INTO teamwright.search_words VALUES (1, 'e58467aacbee4927', ' @e92227c80b937f56 my colour is teal ');
INSERT INTO teamwright.search_words VALUES (2, 'f4165e89e67dce16', ' @e92227c80b937f56 my colour is teal fork ');
INSERT INTO teamwright.search_words VALUES (3, 'f203c364aca99a41', ' @19060407bf20de07 fail ');
INSERT INTO teamwright.search_words VALUES (4, '76097ef864a09a9c', ' @19060407bf20de07 sum ');
INSERT INTO teamwright.search_words VALUES (5, 'e48deb2611f98e89', ' @cbae53d86857ef51 add ');
INSERT INTO teamwright.search_words VALUES (6, '2f33ba994d98a64b', ' @2072439e22d5c667 ask ');
INSERT INTO teamwright.search_words VALUES (7, '55568d7662bba319', ' @ee3fefd41bc91acf hang ');
INSERT INTO teamwright.search_words VALUES (8, 'e58467aacbee4927', ' @e92227c80b937f56 my colour is teal ');
INSERT INTO teamwright.search_words VALUES (9, 'e58467aacbee4927', ' @e92227c80b937f56 42 ');
INSERT INTO teamwright.search_words VALUES (10, 'e58467aacbee4927', ' @e92227c80b937f56 it is 42 ');
INSERT INTO teamwright.search_words VALUES (11, 'e58467aacbee4927', ' @e92227c80b937f56 a kettle boils water ');
INSERT INTO teamwright.search_words VALUES (12, '76097ef864a09a9c', ' @19060407bf20de07 sum ');
INSERT INTO teamwright.search_words VALUES (13, '76097ef864a09a9c', ' @19060407bf20de07 42 ');
INSERT INTO teamwright.search_words VALUES (14, '76097ef864a09a9c', ' @19060407bf20de07 it is 42 ');
INSERT INTO teamwright.search_words VALUES (15, 'e48deb2611f98e89', ' @cbae53d86857ef51 add ');
INSERT INTO teamwright.search_words VALUES (16, 'f4165e89e67dce16', ' @e92227c80b937f56 what is a kettle for attached files saved in the working folder order txt 17 bytes its text is below file name order txt milk two sugars file ');
INSERT INTO teamwright.search_words VALUES (17, 'f4165e89e67dce16', ' @e92227c80b937f56 42 ');
INSERT INTO teamwright.search_words VALUES (18, 'f4165e89e67dce16', ' @e92227c80b937f56 it is 43 ');
INSERT INTO teamwright.search_words VALUES (19, 'f4165e89e67dce16', ' @e92227c80b937f56 a kettle boils water ');
INSERT INTO teamwright.search_words VALUES (20, '2f33ba994d98a64b', ' @2072439e22d5c667 ask ');
INSERT INTO teamwright.search_words VALUES (21, '2f33ba994d98a64b', ' @2072439e22d5c667 a kettle boils water ');
INSERT INTO teamwright.search_words VALUES (22, '55568d7662bba319', ' @ee3fefd41bc91acf hang ');
INSERT INTO teamwright.search_words VALUES (23, '55568d7662bba319', ' @ee3fefd41bc91acf 42 ');
INSERT INTO teamwright.search_words VALUES (24, 'f4165e89e67dce16', ' @e92227c80b937f56 my colour is teal ');
INSERT INTO teamwright.search_words VALUES (25, 'f4165e89e67dce16', ' @e92227c80b937f56 42 ');
INSERT INTO teamwright.search_words VALUES (26, 'f4165e89e67dce16', ' @e92227c80b937f56 it is 42 ');
INSERT INTO teamwright.search_words VALUES (27, 'f4165e89e67dce16', ' @e92227c80b937f56 a kettle boils water ');
INSERT INTO teamwright.search_words VALUES (28, 'f203c364aca99a41', ' @19060407bf20de07 fail ');
INSERT INTO teamwright.search_words VALUES (29, 'e58467aacbee4927', ' @e92227c80b937f56 what is a kettle for attached files saved in the working folder order txt 17 bytes its text is below file name order txt milk two sugars file ');
INSERT INTO teamwright.search_words VALUES (30, 'e58467aacbee4927', ' @e92227c80b937f56 42 ');
INSERT INTO teamwright.search_words VALUES (31, 'e58467aacbee4927', ' @e92227c80b937f56 it is 42 ');
INSERT INTO teamwright.search_words VALUES (32, 'e58467aacbee4927', ' @e92227c80b937f56 a kettle boils water ');
INSERT INTO teamwright.secrets VALUES ('MODEL_KEY', 'v1.BCyoQn1ZxTVruqS_.cI4RLvtLUpDsk77gGl2SSQ.KHACi7ICF7kRojAIPQ', 1798788871772);
INSERT INTO teamwright.sessions VALUES ('e58467aacbee4927', 'e92227c80b937f56', 'My colour is teal.', 1798788882393, 1798788883334);
INSERT INTO teamwright.sessions VALUES ('f4165e89e67dce16', 'e92227c80b937f56', 'My colour is teal. (fork)', 1798788883414, 1798788883534);
INSERT INTO teamwright.sessions VALUES ('f203c364aca99a41', '19060407bf20de07', 'Fail.', 1798788883601, 1798788883675);
INSERT INTO teamwright.sessions VALUES ('76097ef864a09a9c', '19060407bf20de07', 'Sum.', 1798788883704, 1798788883754);
INSERT INTO teamwright.sessions VALUES ('e48deb2611f98e89', 'cbae53d86857ef51', 'Add.', 1798788883783, 1798788883795);
INSERT INTO teamwright.sessions VALUES ('2f33ba994d98a64b', '2072439e22d5c667', 'Ask.', 1798788883961, 1798788883990);
INSERT INTO teamwright.sessions VALUES ('55568d7662bba319', 'ee3fefd41bc91acf', 'Hang.', 1798788884157, 1798788884175);
INSERT INTO teamwright.snapshots VALUES ('e58467aacbee4927', 1, '{"set":{"state":{"type":"TeamState","version":"1.0.0","agent_states":{"ann":{"type":"ChatAgentContainerState","version":"1.0.0","agent_state":{"type":"AssistantAgentState","version":"1.0.0","llm_context":{"messages":[{"content":"My colour is teal.","source":"user","type":"UserMessage"},{"content":[{"id":"call_1_0","arguments":"{\"expression\":\"6 * 7\"}","name":"calculator"}],"thought":null,"source":"ann","type":"AssistantMessage"},{"content":[{"content":"42","name":"calculator","call_id":"call_1_0","is_error":false}],"type":"FunctionExecutionResultMessage"},{"content":"It is 42.","thought":null,"source":"ann","type":"AssistantMessage"}]}},"message_buffer":[{"id":"91a71eb0-dd6e-4eb8-8d2f-3504ea5670c6","source":"bob","models_usage":{"prompt_tokens":11,"completion_tokens":7},"metadata":{},"content":"A kettle boils water.","type":"TextMessage","created_at":"2027-01-01T07:34:42.745Z"}]},"bob":{"type":"ChatAgentContainerState","version":"1.0.0","agent_state":{"type":"AssistantAgentState","version":"1.0.0","llm_context":{"messages":[{"content":"My colour is teal.","source":"user","type":"UserMessage"},{"content":"It is 42.","source":"ann","type":"UserMessage"},{"content":"A kettle boils water.","thought":null,"source":"bob","type":"AssistantMessage"}]}},"message_buffer":[]},"RoundRobinGroupChatManager":{"type":"RoundRobinManagerState","version":"1.0.0","next_speaker_index":0,"message_thread":[{"id":"26cf2b87-addf-4b71-89d8-c313f97a9969","source":"user","models_usage":null,"metadata":{},"content":"My colour is teal.","type":"TextMessage","created_at":"2027-01-01T07:34:42.510Z"},{"id":"ba4aac45-ff15-48a1-857a-aab28d5118c4","source":"ann","models_usage":{"prompt_tokens":11,"completion_tokens":7},"metadata":{},"content":[{"id":"call_1_0","arguments":"{\"expression\":\"6 * 7\"}","name":"calculator"}],"type":"ToolCallRequestEvent","created_at":"2027-01-01T07:34:42.615Z"},{"id":"2f122760-f3bd-4f0c-8912-647396b51796","source":"ann","models_usage":null,"metadata":{},"content":[{"content":"42","name":"calculator","call_id":"call_1_0","is_error":false}],"type":"ToolCallExecutionEvent","created_at":"2027-01-01T07:34:42.657Z"},{"id":"00a30f97-24d6-481f-8f83-7013f8a9986e","source":"ann","models_usage":{"prompt_tokens":11,"completion_tokens":7},"metadata":{},"content":"It is 42.","type":"TextMessage","created_at":"2027-01-01T07:34:42.675Z"},{"id":"abe0741c-14b8-4e08-839d-80868e549eb3","source":"bob","models_usage":null,"metadata":{},"content":[{"content":"Oil the chain.","mime_type":"text/plain","metadata":{"source":"bike.txt","score":0.1308,"collection":"manual"}},{"content":"A kettle boils water.","mime_type":"text/plain","metadata":{"source":"kettle.txt","score":0.0767,"collection":"manual"}}],"type":"MemoryQueryEvent","created_at":"2027-01-01T07:34:42.730Z"},{"id":"91a71eb0-dd6e-4eb8-8d2f-3504ea5670c6","source":"bob","models_usage":{"prompt_tokens":11,"completion_tokens":7},"metadata":{},"content":"A kettle boils water.","type":"TextMessage","created_at":"2027-01-01T07:34:42.745Z"}],"current_turn":0}}},"positions":{"ann":2,"bob":1},"requests":{"ann":{"messages":[{"content":"My colour is teal.","source":"user","type":"UserMessage"},{"content":[{"id":"call_1_0","arguments":"{\"expression\":\"6 * 7\"}","name":"calculator"}],"thought":null,"source":"ann","type":"AssistantMessage"},{"content":[{"content":"42","name":"calculator","call_id":"call_1_0","is_error":false}],"type":"FunctionExecutionResultMessage"}],"tools":[],"stream":false},"sent:ann":{"model":"gpt-4o","messages":[{"role":"user","name":"user","content":"My colour is teal."},{"role":"assistant","content":null,"tool_calls":[{"id":"call_1_0","type":"function","function":{"name":"calculator","arguments":"{\"expression\":\"6 * 7\"}"}}]},{"role":"tool","tool_call_id":"call_1_0","content":"42"}],"stream":false},"bob":{"messages":[{"content":"My colour is teal.","source":"user","type":"UserMessage"},{"content":"It is 42.","source":"ann","type":"UserMessage"},{"content":"@@zm6mvBrTXHatDqMq","type":"SystemMessage"}],"tools":[],"stream":false},"sent:bob":{"model":"gpt-4o","messages":[{"role":"user","name":"user","content":"My colour is teal."},{"role":"user","name":"ann","content":"It is 42."},{"role":"system","content":"@@zm6mvBrTXHatDqMq"}],"stream":false}}}}');
INSERT INTO teamwright.snapshots VALUES ('e58467aacbee4927', 2, '{"keys":[["state",{"keys":[["agent_states",{"keys":[["ann",{"keys":[["agent_state",{"keys":[["llm_context",{"keys":[["messages",{"keep":[4,0],"put":[{"content":"A kettle boils water.","source":"bob","type":"UserMessage"},{"content":"@@UZ04NEyvpcSB2rO-","source":"user","type":"UserMessage"},{"content":[{"id":"call_4_0","arguments":"{\"expression\":\"6 * 7\"}","name":"calculator"}],"thought":null,"source":"ann","type":"AssistantMessage"},{"content":[{"content":"42","name":"calculator","call_id":"call_4_0","is_error":false}],"type":"FunctionExecutionResultMessage"},{"content":"It is 42.","thought":null,"source":"ann","type":"AssistantMessage"}]}]]}]]}],["message_buffer",{"item":0,"change":{"keys":[["id",{"set":"4164ba1e-635f-4d0d-8cc9-9a534605a434"}],["created_at",{"set":"2027-01-01T07:34:43.332Z"}]]}}]]}],["bob",{"keys":[["agent_state",{"keys":[["llm_context",{"keys":[["messages",{"keep":[3,0],"put":[{"content":"@@UZ04NEyvpcSB2rO-","source":"user","type":"UserMessage"},{"content":"It is 42.","source":"ann","type":"UserMessage"},{"content":"A kettle boils water.","thought":null,"source":"bob","type":"AssistantMessage"}]}]]}]]}]]}],["RoundRobinGroupChatManager",{"keys":[["message_thread",{"keep":[6,0],"put":[{"id":"c46d025d-0756-48d5-8370-d8eb1540bae3","source":"user","models_usage":null,"metadata":{},"content":"@@UZ04NEyvpcSB2rO-","type":"TextMessage","created_at":"2027-01-01T07:34:43.256Z"},{"id":"e3f36a2f-6eae-4358-89fb-8f50ef906efe","source":"ann","models_usage":{"prompt_tokens":11,"completion_tokens":7},"metadata":{},"content":[{"id":"call_4_0","arguments":"{\"expression\":\"6 * 7\"}","name":"calculator"}],"type":"ToolCallRequestEvent","created_at":"2027-01-01T07:34:43.268Z"},{"id":"8a43e51c-930d-44c6-8e21-21ee81cf0e70","source":"ann","models_usage":null,"metadata":{},"content":[{"content":"42","name":"calculator","call_id":"call_4_0","is_error":false}],"type":"ToolCallExecutionEvent","created_at":"2027-01-01T07:34:43.270Z"},{"id":"d4150607-40d2-41c9-8d22-5b6e4f56829d","source":"ann","models_usage":{"prompt_tokens":11,"completion_tokens":7},"metadata":{},"content":"It is 42.","type":"TextMessage","created_at":"2027-01-01T07:34:43.285Z"},{"id":"65501e90-1960-482c-88b3-8be0bb5ddc97","source":"bob","models_usage":null,"metadata":{},"content":[{"content":"Oil the chain.","mime_type":"text/plain","metadata":{"source":"bike.txt","score":0.1308,"collection":"manual"}},{"content":"A kettle boils water.","mime_type":"text/plain","metadata":{"source":"kettle.txt","score":0.0767,"collection":"manual"}}],"type":"MemoryQueryEvent","created_at":"2027-01-01T07:34:43.323Z"},{"id":"4164ba1e-635f-4d0d-8cc9-9a534605a434","source":"bob","models_usage":{"prompt_tokens":11,"completion_tokens":7},"metadata":{},"content":"A kettle boils water.","type":"TextMessage","created_at":"2027-01-01T07:34:43.332Z"}]}]]}]]}]]}],["positions",{"keys":[["ann",{"set":4}],["bob",{"set":2}]]}],["requests",{"keys":[["ann",{"keys":[["messages",{"keep":[3,0],"put":[{"content":"It is 42.","thought":null,"source":"ann","type":"AssistantMessage"},{"content":"A kettle boils water.","source":"bob","type":"UserMessage"},{"content":"@@UZ04NEyvpcSB2rO-","source":"user","type":"UserMessage"},{"content":[{"id":"call_4_0","arguments":"{\"expression\":\"6 * 7\"}","name":"calculator"}],"thought":null,"source":"ann","type":"AssistantMessage"},{"content":[{"content":"42","name":"calculator","call_id":"call_4_0","is_error":false}],"type":"FunctionExecutionResultMessage"}]}]]}],["sent:ann",{"keys":[["messages",{"keep":[3,0],"put":[{"role":"assistant","content":"It is 42."},{"role":"user","name":"bob","content":"A kettle boils water."},{"role":"user","name":"user","content":"@@UZ04NEyvpcSB2rO-"},{"role":"assistant","content":null,"tool_calls":[{"id":"call_4_0","type":"function","function":{"name":"calculator","arguments":"{\"expression\":\"6 * 7\"}"}}]},{"role":"tool","tool_call_id":"call_4_0","content":"42"}]}]]}],["bob",{"keys":[["messages",{"keep":[2,1],"put":[{"content":"A kettle boils water.","thought":null,"source":"bob","type":"AssistantMessage"},{"content":"@@UZ04NEyvpcSB2rO-","source":"user","type":"UserMessage"},{"content":"It is 42.","source":"ann","type":"UserMessage"}]}]]}],["sent:bob",{"keys":[["messages",{"keep":[2,1],"put":[{"role":"assistant","content":"A kettle boils water."},{"role":"user","name":"user","content":"@@UZ04NEyvpcSB2rO-"},{"role":"user","name":"ann","content":"It is 42."}]}]]}]]}]]}');
INSERT INTO teamwright.snapshots VALUES ('f4165e89e67dce16', 1, '{"set":{"state":{"type":"TeamState","version":"1.0.0","agent_states":{"ann":{"type":"ChatAgentContainerState","version":"1.0.0","agent_state":{"type":"AssistantAgentState","version":"1.0.0","llm_context":{"messages":[{"content":"My colour is teal.","source":"user","type":"UserMessage"},{"content":[{"id":"call_1_0","arguments":"{\"expression\":\"6 * 7\"}","name":"calculator"}],"thought":null,"source":"ann","type":"AssistantMessage"},{"content":[{"content":"42","name":"calculator","call_id":"call_1_0","is_error":false}],"type":"FunctionExecutionResultMessage"},{"content":"It is 42.","thought":null,"source":"ann","type":"AssistantMessage"}]}},"message_buffer":[{"id":"91a71eb0-dd6e-4eb8-8d2f-3504ea5670c6","source":"bob","models_usage":{"prompt_tokens":11,"completion_tokens":7},"metadata":{},"content":"A kettle boils water.","type":"TextMessage","created_at":"2027-01-01T07:34:42.745Z"}]},"bob":{"type":"ChatAgentContainerState","version":"1.0.0","agent_state":{"type":"AssistantAgentState","version":"1.0.0","llm_context":{"messages":[{"content":"My colour is teal.","source":"user","type":"UserMessage"},{"content":"It is 42.","source":"ann","type":"UserMessage"},{"content":"A kettle boils water.","thought":null,"source":"bob","type":"AssistantMessage"}]}},"message_buffer":[]},"RoundRobinGroupChatManager":{"type":"RoundRobinManagerState","version":"1.0.0","next_speaker_index":0,"message_thread":[{"id":"26cf2b87-addf-4b71-89d8-c313f97a9969","source":"user","models_usage":null,"metadata":{},"content":"My colour is teal.","type":"TextMessage","created_at":"2027-01-01T07:34:42.510Z"},{"id":"ba4aac45-ff15-48a1-857a-aab28d5118c4","source":"ann","models_usage":{"prompt_tokens":11,"completion_tokens":7},"metadata":{},"content":[{"id":"call_1_0","arguments":"{\"expression\":\"6 * 7\"}","name":"calculator"}],"type":"ToolCallRequestEvent","created_at":"2027-01-01T07:34:42.615Z"},{"id":"2f122760-f3bd-4f0c-8912-647396b51796","source":"ann","models_usage":null,"metadata":{},"content":[{"content":"42","name":"calculator","call_id":"call_1_0","is_error":false}],"type":"ToolCallExecutionEvent","created_at":"2027-01-01T07:34:42.657Z"},{"id":"00a30f97-24d6-481f-8f83-7013f8a9986e","source":"ann","models_usage":{"prompt_tokens":11,"completion_tokens":7},"metadata":{},"content":"It is 42.","type":"TextMessage","created_at":"2027-01-01T07:34:42.675Z"},{"id":"abe0741c-14b8-4e08-839d-80868e549eb3","source":"bob","models_usage":null,"metadata":{},"content":[{"content":"Oil the chain.","mime_type":"text/plain","metadata":{"source":"bike.txt","score":0.1308,"collection":"manual"}},{"content":"A kettle boils water.","mime_type":"text/plain","metadata":{"source":"kettle.txt","score":0.0767,"collection":"manual"}}],"type":"MemoryQueryEvent","created_at":"2027-01-01T07:34:42.730Z"},{"id":"91a71eb0-dd6e-4eb8-8d2f-3504ea5670c6","source":"bob","models_usage":{"prompt_tokens":11,"completion_tokens":7},"metadata":{},"content":"A kettle boils water.","type":"TextMessage","created_at":"2027-01-01T07:34:42.745Z"}],"current_turn":0}}},"positions":{"ann":2,"bob":1},"requests":{"ann":{"messages":[{"content":"My colour is teal.","source":"user","type":"UserMessage"},{"content":[{"id":"call_1_0","arguments":"{\"expression\":\"6 * 7\"}","name":"calculator"}],"thought":null,"source":"ann","type":"AssistantMessage"},{"content":[{"content":"42","name":"calculator","call_id":"call_1_0","is_error":false}],"type":"FunctionExecutionResultMessage"}],"tools":[],"stream":false},"sent:ann":{"model":"gpt-4o","messages":[{"role":"user","name":"user","content":"My colour is teal."},{"role":"assistant","content":null,"tool_calls":[{"id":"call_1_0","type":"function","function":{"name":"calculator","arguments":"{\"expression\":\"6 * 7\"}"}}]},{"role":"tool","tool_call_id":"call_1_0","content":"42"}],"stream":false},"bob":{"messages":[{"content":"My colour is teal.","source":"user","type":"UserMessage"},{"content":"It is 42.","source":"ann","type":"UserMessage"},{"content":"@@zm6mvBrTXHatDqMq","type":"SystemMessage"}],"tools":[],"stream":false},"sent:bob":{"model":"gpt-4o","messages":[{"role":"user","name":"user","content":"My colour is teal."},{"role":"user","name":"ann","content":"It is 42."},{"role":"system","content":"@@zm6mvBrTXHatDqMq"}],"stream":false}}}}');
INSERT INTO teamwright.snapshots VALUES ('f4165e89e67dce16', 2, '{"keys":[["state",{"keys":[["agent_states",{"keys":[["ann",{"keys":[["agent_state",{"keys":[["llm_context",{"keys":[["messages",{"keep":[4,0],"put":[{"content":"A kettle boils water.","source":"bob","type":"UserMessage"},{"content":"@@UZ04NEyvpcSB2rO-","source":"user","type":"UserMessage"},{"content":[{"id":"call_4_0","arguments":"{\"expression\":\"6 * 7\"}","name":"calculator"}],"thought":null,"source":"ann","type":"AssistantMessage"},{"content":[{"content":"42","name":"calculator","call_id":"call_4_0","is_error":false}],"type":"FunctionExecutionResultMessage"},{"content":"It is 43.","thought":null,"source":"ann","type":"AssistantMessage"}]}]]}]]}],["message_buffer",{"item":0,"change":{"keys":[["id",{"set":"4164ba1e-635f-4d0d-8cc9-9a534605a434"}],["created_at",{"set":"2027-01-01T07:34:43.529Z"}]]}}]]}],["bob",{"keys":[["agent_state",{"keys":[["llm_context",{"keys":[["messages",{"keep":[3,0],"put":[{"content":"@@UZ04NEyvpcSB2rO-","source":"user","type":"UserMessage"},{"content":"It is 43.","source":"ann","type":"UserMessage"},{"content":"A kettle boils water.","thought":null,"source":"bob","type":"AssistantMessage"}]}]]}]]}]]}],["RoundRobinGroupChatManager",{"keys":[["message_thread",{"keep":[6,0],"put":[{"id":"c46d025d-0756-48d5-8370-d8eb1540bae3","source":"user","models_usage":null,"metadata":{},"content":"@@UZ04NEyvpcSB2rO-","type":"TextMessage","created_at":"2027-01-01T07:34:43.256Z"},{"id":"e3f36a2f-6eae-4358-89fb-8f50ef906efe","source":"ann","models_usage":{"prompt_tokens":11,"completion_tokens":7},"metadata":{},"content":[{"id":"call_4_0","arguments":"{\"expression\":\"6 * 7\"}","name":"calculator"}],"type":"ToolCallRequestEvent","created_at":"2027-01-01T07:34:43.268Z"},{"id":"8a43e51c-930d-44c6-8e21-21ee81cf0e70","source":"ann","models_usage":null,"metadata":{},"content":[{"content":"42","name":"calculator","call_id":"call_4_0","is_error":false}],"type":"ToolCallExecutionEvent","created_at":"2027-01-01T07:34:43.270Z"},{"id":"d4150607-40d2-41c9-8d22-5b6e4f56829d","source":"ann","models_usage":{"prompt_tokens":11,"completion_tokens":7},"metadata":{},"content":"It is 43.","type":"TextMessage","created_at":"2027-01-01T07:34:43.285Z"},{"id":"65501e90-1960-482c-88b3-8be0bb5ddc97","source":"bob","models_usage":null,"metadata":{},"content":[{"content":"Oil the chain.","mime_type":"text/plain","metadata":{"source":"bike.txt","score":0.1038,"collection":"manual"}},{"content":"A kettle boils water.","mime_type":"text/plain","metadata":{"source":"kettle.txt","score":0.0615,"collection":"manual"}}],"type":"MemoryQueryEvent","created_at":"2027-01-01T07:34:43.520Z"},{"id":"4164ba1e-635f-4d0d-8cc9-9a534605a434","source":"bob","models_usage":{"prompt_tokens":11,"completion_tokens":7},"metadata":{},"content":"A kettle boils water.","type":"TextMessage","created_at":"2027-01-01T07:34:43.529Z"}]}]]}]]}]]}],["positions",{"keys":[["ann",{"set":4}],["bob",{"set":2}]]}],["requests",{"keys":[["ann",{"keys":[["messages",{"keep":[3,0],"put":[{"content":"It is 42.","thought":null,"source":"ann","type":"AssistantMessage"},{"content":"A kettle boils water.","source":"bob","type":"UserMessage"},{"content":"@@UZ04NEyvpcSB2rO-","source":"user","type":"UserMessage"},{"content":[{"id":"call_4_0","arguments":"{\"expression\":\"6 * 7\"}","name":"calculator"}],"thought":null,"source":"ann","type":"AssistantMessage"},{"content":[{"content":"42","name":"calculator","call_id":"call_4_0","is_error":false}],"type":"FunctionExecutionResultMessage"}]}]]}],["sent:ann",{"keys":[["messages",{"keep":[3,0],"put":[{"role":"assistant","content":"It is 42."},{"role":"user","name":"bob","content":"A kettle boils water."},{"role":"user","name":"user","content":"@@UZ04NEyvpcSB2rO-"},{"role":"assistant","content":null,"tool_calls":[{"id":"call_4_0","type":"function","function":{"name":"calculator","arguments":"{\"expression\":\"6 * 7\"}"}}]},{"role":"tool","tool_call_id":"call_4_0","content":"42"}]}]]}],["bob",{"keys":[["messages",{"keep":[2,1],"put":[{"content":"A kettle boils water.","thought":null,"source":"bob","type":"AssistantMessage"},{"content":"@@UZ04NEyvpcSB2rO-","source":"user","type":"UserMessage"},{"content":"It is 43.","source":"ann","type":"UserMessage"}]}]]}],["sent:bob",{"keys":[["messages",{"keep":[2,1],"put":[{"role":"assistant","content":"A kettle boils water."},{"role":"user","name":"user","content":"@@UZ04NEyvpcSB2rO-"},{"role":"user","name":"ann","content":"It is 43."}]}]]}]]}]]}');
INSERT INTO teamwright.snapshots VALUES ('76097ef864a09a9c', 1, '{"set":{"state":{"type":"TeamState","version":"1.0.0","agent_states":{"ann":{"type":"ChatAgentContainerState","version":"1.0.0","agent_state":{"type":"AssistantAgentState","version":"1.0.0","llm_context":{"messages":[{"content":"Sum.","source":"user","type":"UserMessage"},{"content":[{"id":"call_9_0","arguments":"{\"expression\":\"6 * 7\"}","name":"calculator"}],"thought":null,"source":"ann","type":"AssistantMessage"},{"content":[{"content":"42","name":"calculator","call_id":"call_9_0","is_error":false}],"type":"FunctionExecutionResultMessage"},{"content":"It is 42.","thought":null,"source":"ann","type":"AssistantMessage"}]}},"message_buffer":[]},"RoundRobinGroupChatManager":{"type":"RoundRobinManagerState","version":"1.0.0","next_speaker_index":0,"message_thread":[{"id":"6c6dafd1-0d74-49cd-8814-67795b04d12b","source":"user","models_usage":null,"metadata":{},"content":"Sum.","type":"TextMessage","created_at":"2027-01-01T07:34:43.723Z"},{"id":"e414d1f6-2921-4752-87d1-a40d9d5d5034","source":"ann","models_usage":{"prompt_tokens":11,"completion_tokens":7},"metadata":{},"content":[{"id":"call_9_0","arguments":"{\"expression\":\"6 * 7\"}","name":"calculator"}],"type":"ToolCallRequestEvent","created_at":"2027-01-01T07:34:43.734Z"},{"id":"0834d4ec-ad02-433f-8005-607f1ce41d0d","source":"ann","models_usage":null,"metadata":{},"content":[{"content":"42","name":"calculator","call_id":"call_9_0","is_error":false}],"type":"ToolCallExecutionEvent","created_at":"2027-01-01T07:34:43.736Z"},{"id":"5e8084e0-4439-409a-8502-9e31c9e89b98","source":"ann","models_usage":{"prompt_tokens":11,"completion_tokens":7},"metadata":{},"content":"It is 42.","type":"TextMessage","created_at":"2027-01-01T07:34:43.745Z"}],"current_turn":0}}},"positions":{"ann":2},"requests":{"ann":{"messages":[{"content":"Sum.","source":"user","type":"UserMessage"},{"content":[{"id":"call_9_0","arguments":"{\"expression\":\"6 * 7\"}","name":"calculator"}],"thought":null,"source":"ann","type":"AssistantMessage"},{"content":[{"content":"42","name":"calculator","call_id":"call_9_0","is_error":false}],"type":"FunctionExecutionResultMessage"}],"tools":[],"stream":false},"sent:ann":{"model":"gpt-4o","messages":[{"role":"user","name":"user","content":"Sum."},{"role":"assistant","content":null,"tool_calls":[{"id":"call_9_0","type":"function","function":{"name":"calculator","arguments":"{\"expression\":\"6 * 7\"}"}}]},{"role":"tool","tool_call_id":"call_9_0","content":"42"}],"stream":false}}}}');
INSERT INTO teamwright.sources VALUES ('cf5bc5fb6704792f', '3b9dd1736bc87fd5', 'kettle.txt', 'c2eced0002f29222430ed2d613506534789873f1e5ac3418cca8498658b36afa', NULL, '[]', 1798788876945);
INSERT INTO teamwright.sources VALUES ('48111b401b10fa0a', '3b9dd1736bc87fd5', 'bike.txt', 'd402214340ae658ff0cb3a1f0fccef66be653cf87a3ed77477822ba64c8d409f', NULL, '[]', 1798788877936);
INSERT INTO teamwright.team_versions VALUES ('e92227c80b937f56', 1, '{"provider":"autogen_agentchat.teams.RoundRobinGroupChat","component_type":"team","config":{"participants":[{"provider":"autogen_agentchat.agents.AssistantAgent","component_type":"agent","config":{"name":"ann","model_client":{"provider":"autogen_ext.models.openai.OpenAIChatCompletionClient","component_type":"model","config":{"model":"gpt-4o","api_key":"${MODEL_KEY}"}},"tools":[{"provider":"teamwright.tools.Calculator","component_type":"tool","config":{}}],"reflect_on_tool_use":true}},{"provider":"autogen_agentchat.agents.AssistantAgent","component_type":"agent","config":{"name":"bob","model_client":{"provider":"autogen_ext.models.openai.OpenAIChatCompletionClient","component_type":"model","config":{"model":"gpt-4o","api_key":"${MODEL_KEY}"}},"memory":[{"provider":"autogen_ext.memory.chromadb.ChromaDBVectorMemory","component_type":"memory","config":{"collection_name":"manual"}}]}}],"max_turns":2},"label":"Desk"}', 'created', 1798788882368, 1798788882368, NULL);
INSERT INTO teamwright.team_versions VALUES ('e92227c80b937f56', 2, '{"provider":"autogen_agentchat.teams.RoundRobinGroupChat","component_type":"team","config":{"participants":[{"provider":"autogen_agentchat.agents.AssistantAgent","component_type":"agent","config":{"name":"ann","model_client":{"provider":"autogen_ext.models.openai.OpenAIChatCompletionClient","component_type":"model","config":{"model":"gpt-4o","api_key":"${MODEL_KEY}"}},"tools":[{"provider":"teamwright.tools.Calculator","component_type":"tool","config":{}}],"reflect_on_tool_use":true}},{"provider":"autogen_agentchat.agents.AssistantAgent","component_type":"agent","config":{"name":"bob","model_client":{"provider":"autogen_ext.models.openai.OpenAIChatCompletionClient","component_type":"model","config":{"model":"gpt-4o","api_key":"${MODEL_KEY}"}},"memory":[{"provider":"autogen_ext.memory.chromadb.ChromaDBVectorMemory","component_type":"memory","config":{"collection_name":"manual"}}]}}],"max_turns":2},"label":"Desk","description":"Sums."}', 'replaced', 1798788883576, 1798788883576, NULL);
INSERT INTO teamwright.team_versions VALUES ('19060407bf20de07', 1, '{"provider":"autogen_agentchat.teams.RoundRobinGroupChat","component_type":"team","config":{"participants":[{"provider":"autogen_agentchat.agents.AssistantAgent","component_type":"agent","config":{"name":"ann","model_client":{"provider":"autogen_ext.models.openai.OpenAIChatCompletionClient","component_type":"model","config":{"model":"gpt-4o","api_key":"${MODEL_KEY}"}},"tools":[{"provider":"teamwright.tools.Calculator","component_type":"tool","config":{}}],"reflect_on_tool_use":true}}],"max_turns":1},"label":"Adder"}', 'created', 1798788883588, 1798788883588, NULL);
INSERT INTO teamwright.team_versions VALUES ('cbae53d86857ef51', 1, '{"provider":"autogen_agentchat.teams.RoundRobinGroupChat","component_type":"team","config":{"participants":[{"provider":"autogen_agentchat.agents.AssistantAgent","component_type":"agent","config":{"name":"ann","model_client":{"provider":"autogen_ext.models.openai.OpenAIChatCompletionClient","component_type":"model","config":{"model":"gpt-4o","api_key":"${MODEL_KEY}"}},"tools":[{"provider":"teamwright.tools.Calculator","component_type":"tool","config":{},"teamwright":{"approval":true}}],"reflect_on_tool_use":true}}],"max_turns":1},"label":"Approval"}', 'created', 1798788883770, 1798788883770, NULL);
INSERT INTO teamwright.team_versions VALUES ('2072439e22d5c667', 1, '{"provider":"autogen_agentchat.teams.RoundRobinGroupChat","component_type":"team","config":{"participants":[{"provider":"autogen_agentchat.agents.AssistantAgent","component_type":"agent","config":{"name":"ann","model_client":{"provider":"autogen_ext.models.openai.OpenAIChatCompletionClient","component_type":"model","config":{"model":"gpt-4o","api_key":"${MODEL_KEY}"}}}},{"provider":"autogen_agentchat.agents.UserProxyAgent","component_type":"agent","config":{"name":"person"}},{"provider":"autogen_agentchat.agents.AssistantAgent","component_type":"agent","config":{"name":"bob","model_client":{"provider":"autogen_ext.models.openai.OpenAIChatCompletionClient","component_type":"model","config":{"model":"gpt-4o","api_key":"${MODEL_KEY}"}}}}],"max_turns":3},"label":"Question"}', 'created', 1798788883951, 1798788883951, NULL);
INSERT INTO teamwright.team_versions VALUES ('ee3fefd41bc91acf', 1, '{"provider":"autogen_agentchat.teams.RoundRobinGroupChat","component_type":"team","config":{"participants":[{"provider":"autogen_agentchat.agents.AssistantAgent","component_type":"agent","config":{"name":"ann","model_client":{"provider":"autogen_ext.models.openai.OpenAIChatCompletionClient","component_type":"model","config":{"model":"gpt-4o","api_key":"${MODEL_KEY}"}},"tools":[{"provider":"teamwright.tools.Calculator","component_type":"tool","config":{}}],"reflect_on_tool_use":true}}],"max_turns":1},"label":"Adder"}', 'created', 1798788884132, 1798788884132, NULL);
INSERT INTO teamwright.teams VALUES ('e92227c80b937f56', 'Desk', '{"provider":"autogen_agentchat.teams.RoundRobinGroupChat","component_type":"team","config":{"participants":[{"provider":"autogen_agentchat.agents.AssistantAgent","component_type":"agent","config":{"name":"ann","model_client":{"provider":"autogen_ext.models.openai.OpenAIChatCompletionClient","component_type":"model","config":{"model":"gpt-4o","api_key":"${MODEL_KEY}"}},"tools":[{"provider":"teamwright.tools.Calculator","component_type":"tool","config":{}}],"reflect_on_tool_use":true}},{"provider":"autogen_agentchat.agents.AssistantAgent","component_type":"agent","config":{"name":"bob","model_client":{"provider":"autogen_ext.models.openai.OpenAIChatCompletionClient","component_type":"model","config":{"model":"gpt-4o","api_key":"${MODEL_KEY}"}},"memory":[{"provider":"autogen_ext.memory.chromadb.ChromaDBVectorMemory","component_type":"memory","config":{"collection_name":"manual"}}]}}],"max_turns":2},"label":"Desk","description":"Sums."}', 2, '["grant read your collection “manual”"]', 1798788882368, 1798788883576, NULL);
INSERT INTO teamwright.teams VALUES ('19060407bf20de07', 'Adder', '{"provider":"autogen_agentchat.teams.RoundRobinGroupChat","component_type":"team","config":{"participants":[{"provider":"autogen_agentchat.agents.AssistantAgent","component_type":"agent","config":{"name":"ann","model_client":{"provider":"autogen_ext.models.openai.OpenAIChatCompletionClient","component_type":"model","config":{"model":"gpt-4o","api_key":"${MODEL_KEY}"}},"tools":[{"provider":"teamwright.tools.Calculator","component_type":"tool","config":{}}],"reflect_on_tool_use":true}}],"max_turns":1},"label":"Adder"}', 1, '[]', 1798788883588, 1798788883588, NULL);
INSERT INTO teamwright.teams VALUES ('cbae53d86857ef51', 'Approval', '{"provider":"autogen_agentchat.teams.RoundRobinGroupChat","component_type":"team","config":{"participants":[{"provider":"autogen_agentchat.agents.AssistantAgent","component_type":"agent","config":{"name":"ann","model_client":{"provider":"autogen_ext.models.openai.OpenAIChatCompletionClient","component_type":"model","config":{"model":"gpt-4o","api_key":"${MODEL_KEY}"}},"tools":[{"provider":"teamwright.tools.Calculator","component_type":"tool","config":{},"teamwright":{"approval":true}}],"reflect_on_tool_use":true}}],"max_turns":1},"label":"Approval"}', 1, '[]', 1798788883770, 1798788883770, NULL);
INSERT INTO teamwright.teams VALUES ('2072439e22d5c667', 'Question', '{"provider":"autogen_agentchat.teams.RoundRobinGroupChat","component_type":"team","config":{"participants":[{"provider":"autogen_agentchat.agents.AssistantAgent","component_type":"agent","config":{"name":"ann","model_client":{"provider":"autogen_ext.models.openai.OpenAIChatCompletionClient","component_type":"model","config":{"model":"gpt-4o","api_key":"${MODEL_KEY}"}}}},{"provider":"autogen_agentchat.agents.UserProxyAgent","component_type":"agent","config":{"name":"person"}},{"provider":"autogen_agentchat.agents.AssistantAgent","component_type":"agent","config":{"name":"bob","model_client":{"provider":"autogen_ext.models.openai.OpenAIChatCompletionClient","component_type":"model","config":{"model":"gpt-4o","api_key":"${MODEL_KEY}"}}}}],"max_turns":3},"label":"Question"}', 1, '[]', 1798788883951, 1798788883951, NULL);
INSERT INTO teamwright.teams VALUES ('ee3fefd41bc91acf', 'Adder', '{"provider":"autogen_agentchat.teams.RoundRobinGroupChat","component_type":"team","config":{"participants":[{"provider":"autogen_agentchat.agents.AssistantAgent","component_type":"agent","config":{"name":"ann","model_client":{"provider":"autogen_ext.models.openai.OpenAIChatCompletionClient","component_type":"model","config":{"model":"gpt-4o","api_key":"${MODEL_KEY}"}},"tools":[{"provider":"teamwright.tools.Calculator","component_type":"tool","config":{}}],"reflect_on_tool_use":true}}],"max_turns":1},"label":"Adder"}', 1, '[]', 1798788884132, 1798788884132, NULL);
INSERT INTO teamwright.texts VALUES ('e58467aacbee4927', 'udgwr15MFehl_cNC', '"{\"provider\":\"autogen_agentchat.teams.RoundRobinGroupChat\",\"component_type\":\"team\",\"config\":{\"participants\":[{\"provider\":\"autogen_agentchat.agents.AssistantAgent\",\"component_type\":\"agent\",\"config\":{\"name\":\"ann\",\"description\":\"An assistant.\",\"model_client\":{\"provider\":\"autogen_ext.models.openai.OpenAIChatCompletionClient\",\"component_type\":\"model\",\"config\":{\"model\":\"gpt-4o\",\"api_key\":\"${MODEL_KEY}\",\"add_name_prefixes\":false,\"include_name_in_message\":true,\"names_in_text\":\"auto\",\"alternate_turns\":\"auto\",\"system_as_user\":\"auto\",\"return_reasoning\":\"auto\",\"use_max_completion_tokens\":\"auto\",\"omit_sampling\":\"auto\",\"top_p_alone\":\"auto\",\"omit_stream_options\":\"auto\",\"format_in_text\":\"auto\"}},\"tools\":[{\"provider\":\"teamwright.tools.Calculator\",\"component_type\":\"tool\",\"config\":{\"name\":\"calculator\",\"description\":\"Evaluates an arithmetic expression. Knows + - * / % ^ !, parentheses, pi, e, and sqrt, cbrt, abs, round, floor, ceil, min, max, pow, exp, ln, log10, log2, sin, cos, tan, asin, acos, atan.\"}}],\"workbench\":[],\"memory\":[],\"handoffs\":[],\"reflect_on_tool_use\":true,\"max_tool_iterations\":1,\"tool_call_summary_format\":\"{result}\",\"model_client_stream\":false}},{\"provider\":\"autogen_agentchat.agents.AssistantAgent\",\"component_type\":\"agent\",\"config\":{\"name\":\"bob\",\"description\":\"An assistant.\",\"model_client\":{\"provider\":\"autogen_ext.models.openai.OpenAIChatCompletionClient\",\"component_type\":\"model\",\"config\":{\"model\":\"gpt-4o\",\"api_key\":\"${MODEL_KEY}\",\"add_name_prefixes\":false,\"include_name_in_message\":true,\"names_in_text\":\"auto\",\"alternate_turns\":\"auto\",\"system_as_user\":\"auto\",\"return_reasoning\":\"auto\",\"use_max_completion_tokens\":\"auto\",\"omit_sampling\":\"auto\",\"top_p_alone\":\"auto\",\"omit_stream_options\":\"auto\",\"format_in_text\":\"auto\"}},\"tools\":[],\"workbench\":[],\"memory\":[{\"provider\":\"autogen_ext.memory.chromadb.ChromaDBVectorMemory\",\"component_type\":\"memory\",\"config\":{\"collection_name\":\"manual\",\"k\":3,\"client_type\":\"persistent\",\"distance_metric\":\"cosine\"}}],\"handoffs\":[],\"reflect_on_tool_use\":false,\"max_tool_iterations\":1,\"tool_call_summary_format\":\"{result}\",\"model_client_stream\":false}}],\"max_turns\":2,\"description\":\"A team of agents.\",\"emit_team_events\":false},\"label\":\"Desk\"}"');
INSERT INTO teamwright.texts VALUES ('e58467aacbee4927', 'TRKCbAvzchIPax0V', '"Evaluates an arithmetic expression. Knows + - * / % ^ !, parentheses, pi, e, and sqrt, cbrt, abs, round, floor, ceil, min, max, pow, exp, ln, log10, log2, sin, cos, tan, asin, acos, atan."');
INSERT INTO teamwright.texts VALUES ('e58467aacbee4927', 'zm6mvBrTXHatDqMq', '"\nRelevant memory content:\n1. Oil the chain.\n2. A kettle boils water."');
INSERT INTO teamwright.texts VALUES ('e58467aacbee4927', 'UZ04NEyvpcSB2rO-', '"What is a kettle for?\n\n[Attached files, saved in the working folder]\n- order.txt (17 bytes): its text is below\n\n<file name=\"order.txt\">\nMilk, two sugars.\n</file>"');
INSERT INTO teamwright.texts VALUES ('f4165e89e67dce16', 'zm6mvBrTXHatDqMq', '"\nRelevant memory content:\n1. Oil the chain.\n2. A kettle boils water."');
INSERT INTO teamwright.texts VALUES ('f4165e89e67dce16', 'udgwr15MFehl_cNC', '"{\"provider\":\"autogen_agentchat.teams.RoundRobinGroupChat\",\"component_type\":\"team\",\"config\":{\"participants\":[{\"provider\":\"autogen_agentchat.agents.AssistantAgent\",\"component_type\":\"agent\",\"config\":{\"name\":\"ann\",\"description\":\"An assistant.\",\"model_client\":{\"provider\":\"autogen_ext.models.openai.OpenAIChatCompletionClient\",\"component_type\":\"model\",\"config\":{\"model\":\"gpt-4o\",\"api_key\":\"${MODEL_KEY}\",\"add_name_prefixes\":false,\"include_name_in_message\":true,\"names_in_text\":\"auto\",\"alternate_turns\":\"auto\",\"system_as_user\":\"auto\",\"return_reasoning\":\"auto\",\"use_max_completion_tokens\":\"auto\",\"omit_sampling\":\"auto\",\"top_p_alone\":\"auto\",\"omit_stream_options\":\"auto\",\"format_in_text\":\"auto\"}},\"tools\":[{\"provider\":\"teamwright.tools.Calculator\",\"component_type\":\"tool\",\"config\":{\"name\":\"calculator\",\"description\":\"Evaluates an arithmetic expression. Knows + - * / % ^ !, parentheses, pi, e, and sqrt, cbrt, abs, round, floor, ceil, min, max, pow, exp, ln, log10, log2, sin, cos, tan, asin, acos, atan.\"}}],\"workbench\":[],\"memory\":[],\"handoffs\":[],\"reflect_on_tool_use\":true,\"max_tool_iterations\":1,\"tool_call_summary_format\":\"{result}\",\"model_client_stream\":false}},{\"provider\":\"autogen_agentchat.agents.AssistantAgent\",\"component_type\":\"agent\",\"config\":{\"name\":\"bob\",\"description\":\"An assistant.\",\"model_client\":{\"provider\":\"autogen_ext.models.openai.OpenAIChatCompletionClient\",\"component_type\":\"model\",\"config\":{\"model\":\"gpt-4o\",\"api_key\":\"${MODEL_KEY}\",\"add_name_prefixes\":false,\"include_name_in_message\":true,\"names_in_text\":\"auto\",\"alternate_turns\":\"auto\",\"system_as_user\":\"auto\",\"return_reasoning\":\"auto\",\"use_max_completion_tokens\":\"auto\",\"omit_sampling\":\"auto\",\"top_p_alone\":\"auto\",\"omit_stream_options\":\"auto\",\"format_in_text\":\"auto\"}},\"tools\":[],\"workbench\":[],\"memory\":[{\"provider\":\"autogen_ext.memory.chromadb.ChromaDBVectorMemory\",\"component_type\":\"memory\",\"config\":{\"collection_name\":\"manual\",\"k\":3,\"client_type\":\"persistent\",\"distance_metric\":\"cosine\"}}],\"handoffs\":[],\"reflect_on_tool_use\":false,\"max_tool_iterations\":1,\"tool_call_summary_format\":\"{result}\",\"model_client_stream\":false}}],\"max_turns\":2,\"description\":\"A team of agents.\",\"emit_team_events\":false},\"label\":\"Desk\"}"');
INSERT INTO teamwright.texts VALUES ('f4165e89e67dce16', 'TRKCbAvzchIPax0V', '"Evaluates an arithmetic expression. Knows + - * / % ^ !, parentheses, pi, e, and sqrt, cbrt, abs, round, floor, ceil, min, max, pow, exp, ln, log10, log2, sin, cos, tan, asin, acos, atan."');
INSERT INTO teamwright.texts VALUES ('f4165e89e67dce16', 'UZ04NEyvpcSB2rO-', '"What is a kettle for?\n\n[Attached files, saved in the working folder]\n- order.txt (17 bytes): its text is below\n\n<file name=\"order.txt\">\nMilk, two sugars.\n</file>"');
INSERT INTO teamwright.texts VALUES ('f203c364aca99a41', 's5xbPOFAmQbjprcS', '"{\"provider\":\"autogen_agentchat.teams.RoundRobinGroupChat\",\"component_type\":\"team\",\"config\":{\"participants\":[{\"provider\":\"autogen_agentchat.agents.AssistantAgent\",\"component_type\":\"agent\",\"config\":{\"name\":\"ann\",\"description\":\"An assistant.\",\"model_client\":{\"provider\":\"autogen_ext.models.openai.OpenAIChatCompletionClient\",\"component_type\":\"model\",\"config\":{\"model\":\"gpt-4o\",\"api_key\":\"${MODEL_KEY}\",\"add_name_prefixes\":false,\"include_name_in_message\":true,\"names_in_text\":\"auto\",\"alternate_turns\":\"auto\",\"system_as_user\":\"auto\",\"return_reasoning\":\"auto\",\"use_max_completion_tokens\":\"auto\",\"omit_sampling\":\"auto\",\"top_p_alone\":\"auto\",\"omit_stream_options\":\"auto\",\"format_in_text\":\"auto\"}},\"tools\":[{\"provider\":\"teamwright.tools.Calculator\",\"component_type\":\"tool\",\"config\":{\"name\":\"calculator\",\"description\":\"Evaluates an arithmetic expression. Knows + - * / % ^ !, parentheses, pi, e, and sqrt, cbrt, abs, round, floor, ceil, min, max, pow, exp, ln, log10, log2, sin, cos, tan, asin, acos, atan.\"}}],\"workbench\":[],\"memory\":[],\"handoffs\":[],\"reflect_on_tool_use\":true,\"max_tool_iterations\":1,\"tool_call_summary_format\":\"{result}\",\"model_client_stream\":false}}],\"max_turns\":1,\"description\":\"A team of agents.\",\"emit_team_events\":false},\"label\":\"Adder\"}"');
INSERT INTO teamwright.texts VALUES ('f203c364aca99a41', 'TRKCbAvzchIPax0V', '"Evaluates an arithmetic expression. Knows + - * / % ^ !, parentheses, pi, e, and sqrt, cbrt, abs, round, floor, ceil, min, max, pow, exp, ln, log10, log2, sin, cos, tan, asin, acos, atan."');
INSERT INTO teamwright.texts VALUES ('f203c364aca99a41', 'ci6j1uT4OIMkWlwY', '"gpt-4o at http://127.0.0.1:38961/v1 failed (400 The request is refused); check the model''s settings."');
INSERT INTO teamwright.texts VALUES ('76097ef864a09a9c', 's5xbPOFAmQbjprcS', '"{\"provider\":\"autogen_agentchat.teams.RoundRobinGroupChat\",\"component_type\":\"team\",\"config\":{\"participants\":[{\"provider\":\"autogen_agentchat.agents.AssistantAgent\",\"component_type\":\"agent\",\"config\":{\"name\":\"ann\",\"description\":\"An assistant.\",\"model_client\":{\"provider\":\"autogen_ext.models.openai.OpenAIChatCompletionClient\",\"component_type\":\"model\",\"config\":{\"model\":\"gpt-4o\",\"api_key\":\"${MODEL_KEY}\",\"add_name_prefixes\":false,\"include_name_in_message\":true,\"names_in_text\":\"auto\",\"alternate_turns\":\"auto\",\"system_as_user\":\"auto\",\"return_reasoning\":\"auto\",\"use_max_completion_tokens\":\"auto\",\"omit_sampling\":\"auto\",\"top_p_alone\":\"auto\",\"omit_stream_options\":\"auto\",\"format_in_text\":\"auto\"}},\"tools\":[{\"provider\":\"teamwright.tools.Calculator\",\"component_type\":\"tool\",\"config\":{\"name\":\"calculator\",\"description\":\"Evaluates an arithmetic expression. Knows + - * / % ^ !, parentheses, pi, e, and sqrt, cbrt, abs, round, floor, ceil, min, max, pow, exp, ln, log10, log2, sin, cos, tan, asin, acos, atan.\"}}],\"workbench\":[],\"memory\":[],\"handoffs\":[],\"reflect_on_tool_use\":true,\"max_tool_iterations\":1,\"tool_call_summary_format\":\"{result}\",\"model_client_stream\":false}}],\"max_turns\":1,\"description\":\"A team of agents.\",\"emit_team_events\":false},\"label\":\"Adder\"}"');
INSERT INTO teamwright.texts VALUES ('76097ef864a09a9c', 'TRKCbAvzchIPax0V', '"Evaluates an arithmetic expression. Knows + - * / % ^ !, parentheses, pi, e, and sqrt, cbrt, abs, round, floor, ceil, min, max, pow, exp, ln, log10, log2, sin, cos, tan, asin, acos, atan."');
INSERT INTO teamwright.texts VALUES ('e48deb2611f98e89', 'eWkqrwyHgRw90TAb', '"{\"provider\":\"autogen_agentchat.teams.RoundRobinGroupChat\",\"component_type\":\"team\",\"config\":{\"participants\":[{\"provider\":\"autogen_agentchat.agents.AssistantAgent\",\"component_type\":\"agent\",\"config\":{\"name\":\"ann\",\"description\":\"An assistant.\",\"model_client\":{\"provider\":\"autogen_ext.models.openai.OpenAIChatCompletionClient\",\"component_type\":\"model\",\"config\":{\"model\":\"gpt-4o\",\"api_key\":\"${MODEL_KEY}\",\"add_name_prefixes\":false,\"include_name_in_message\":true,\"names_in_text\":\"auto\",\"alternate_turns\":\"auto\",\"system_as_user\":\"auto\",\"return_reasoning\":\"auto\",\"use_max_completion_tokens\":\"auto\",\"omit_sampling\":\"auto\",\"top_p_alone\":\"auto\",\"omit_stream_options\":\"auto\",\"format_in_text\":\"auto\"}},\"tools\":[{\"provider\":\"teamwright.tools.Calculator\",\"component_type\":\"tool\",\"config\":{\"name\":\"calculator\",\"description\":\"Evaluates an arithmetic expression. Knows + - * / % ^ !, parentheses, pi, e, and sqrt, cbrt, abs, round, floor, ceil, min, max, pow, exp, ln, log10, log2, sin, cos, tan, asin, acos, atan.\"},\"teamwright\":{\"approval\":true}}],\"workbench\":[],\"memory\":[],\"handoffs\":[],\"reflect_on_tool_use\":true,\"max_tool_iterations\":1,\"tool_call_summary_format\":\"{result}\",\"model_client_stream\":false}}],\"max_turns\":1,\"description\":\"A team of agents.\",\"emit_team_events\":false},\"label\":\"Approval\"}"');
INSERT INTO teamwright.texts VALUES ('e48deb2611f98e89', 'TRKCbAvzchIPax0V', '"Evaluates an arithmetic expression. Knows + - * / % ^ !, parentheses, pi, e, and sqrt, cbrt, abs, round, floor, ceil, min, max, pow, exp, ln, log10, log2, sin, cos, tan, asin, acos, atan."');
INSERT INTO teamwright.texts VALUES ('2f33ba994d98a64b', 'kWBEWNK9UEQ2ftpR', '"{\"provider\":\"autogen_agentchat.teams.RoundRobinGroupChat\",\"component_type\":\"team\",\"config\":{\"participants\":[{\"provider\":\"autogen_agentchat.agents.AssistantAgent\",\"component_type\":\"agent\",\"config\":{\"name\":\"ann\",\"description\":\"An assistant.\",\"model_client\":{\"provider\":\"autogen_ext.models.openai.OpenAIChatCompletionClient\",\"component_type\":\"model\",\"config\":{\"model\":\"gpt-4o\",\"api_key\":\"${MODEL_KEY}\",\"add_name_prefixes\":false,\"include_name_in_message\":true,\"names_in_text\":\"auto\",\"alternate_turns\":\"auto\",\"system_as_user\":\"auto\",\"return_reasoning\":\"auto\",\"use_max_completion_tokens\":\"auto\",\"omit_sampling\":\"auto\",\"top_p_alone\":\"auto\",\"omit_stream_options\":\"auto\",\"format_in_text\":\"auto\"}},\"tools\":[],\"workbench\":[],\"memory\":[],\"handoffs\":[],\"reflect_on_tool_use\":false,\"max_tool_iterations\":1,\"tool_call_summary_format\":\"{result}\",\"model_client_stream\":false}},{\"provider\":\"autogen_agentchat.agents.UserProxyAgent\",\"component_type\":\"agent\",\"config\":{\"name\":\"person\",\"description\":\"A human user\"}},{\"provider\":\"autogen_agentchat.agents.AssistantAgent\",\"component_type\":\"agent\",\"config\":{\"name\":\"bob\",\"description\":\"An assistant.\",\"model_client\":{\"provider\":\"autogen_ext.models.openai.OpenAIChatCompletionClient\",\"component_type\":\"model\",\"config\":{\"model\":\"gpt-4o\",\"api_key\":\"${MODEL_KEY}\",\"add_name_prefixes\":false,\"include_name_in_message\":true,\"names_in_text\":\"auto\",\"alternate_turns\":\"auto\",\"system_as_user\":\"auto\",\"return_reasoning\":\"auto\",\"use_max_completion_tokens\":\"auto\",\"omit_sampling\":\"auto\",\"top_p_alone\":\"auto\",\"omit_stream_options\":\"auto\",\"format_in_text\":\"auto\"}},\"tools\":[],\"workbench\":[],\"memory\":[],\"handoffs\":[],\"reflect_on_tool_use\":false,\"max_tool_iterations\":1,\"tool_call_summary_format\":\"{result}\",\"model_client_stream\":false}}],\"max_turns\":3,\"description\":\"A team of agents.\",\"emit_team_events\":false},\"label\":\"Question\"}"');
INSERT INTO teamwright.texts VALUES ('55568d7662bba319', 's5xbPOFAmQbjprcS', '"{\"provider\":\"autogen_agentchat.teams.RoundRobinGroupChat\",\"component_type\":\"team\",\"config\":{\"participants\":[{\"provider\":\"autogen_agentchat.agents.AssistantAgent\",\"component_type\":\"agent\",\"config\":{\"name\":\"ann\",\"description\":\"An assistant.\",\"model_client\":{\"provider\":\"autogen_ext.models.openai.OpenAIChatCompletionClient\",\"component_type\":\"model\",\"config\":{\"model\":\"gpt-4o\",\"api_key\":\"${MODEL_KEY}\",\"add_name_prefixes\":false,\"include_name_in_message\":true,\"names_in_text\":\"auto\",\"alternate_turns\":\"auto\",\"system_as_user\":\"auto\",\"return_reasoning\":\"auto\",\"use_max_completion_tokens\":\"auto\",\"omit_sampling\":\"auto\",\"top_p_alone\":\"auto\",\"omit_stream_options\":\"auto\",\"format_in_text\":\"auto\"}},\"tools\":[{\"provider\":\"teamwright.tools.Calculator\",\"component_type\":\"tool\",\"config\":{\"name\":\"calculator\",\"description\":\"Evaluates an arithmetic expression. Knows + - * / % ^ !, parentheses, pi, e, and sqrt, cbrt, abs, round, floor, ceil, min, max, pow, exp, ln, log10, log2, sin, cos, tan, asin, acos, atan.\"}}],\"workbench\":[],\"memory\":[],\"handoffs\":[],\"reflect_on_tool_use\":true,\"max_tool_iterations\":1,\"tool_call_summary_format\":\"{result}\",\"model_client_stream\":false}}],\"max_turns\":1,\"description\":\"A team of agents.\",\"emit_team_events\":false},\"label\":\"Adder\"}"');
INSERT INTO teamwright.texts VALUES ('55568d7662bba319', 'TRKCbAvzchIPax0V', '"Evaluates an arithmetic expression. Knows + - * / % ^ !, parentheses, pi, e, and sqrt, cbrt, abs, round, floor, ceil, min, max, pow, exp, ln, log10, log2, sin, cos, tan, asin, acos, atan."');
INSERT INTO teamwright.vector_blocks VALUES ('3b9dd1736bc87fd5', 0, '288e53c0-f90a-4898-af8c-658f887a31a6');
INSERT INTO teamwright.work_files VALUES ('e58467aacbee4927', 'order.txt', '["Ksr4iL-KqY3mH7qx3IKawFF9NvQ-tw7jAhs4Od21MH8"]', 17, 0, 1798788882845);
INSERT INTO teamwright.work_files VALUES ('f4165e89e67dce16', 'order.txt', '["Ksr4iL-KqY3mH7qx3IKawFF9NvQ-tw7jAhs4Od21MH8"]', 17, 0, 1798788883409);
SELECT pg_catalog.setval('teamwright.passages_id_seq', 2, true);
SELECT pg_catalog.setval('teamwright.search_backlog_id_seq', 16, true);
SELECT pg_catalog.setval('teamwright.search_places_id_seq', 32, true);
ALTER TABLE ONLY teamwright.allowed_hosts
    ADD CONSTRAINT allowed_hosts_pkey PRIMARY KEY (host);
ALTER TABLE ONLY teamwright.api_keys
    ADD CONSTRAINT api_keys_hash_key UNIQUE (hash);
ALTER TABLE ONLY teamwright.api_keys
    ADD CONSTRAINT api_keys_pkey PRIMARY KEY (id);
ALTER TABLE ONLY teamwright.collections
    ADD CONSTRAINT collections_name_key UNIQUE (name);
ALTER TABLE ONLY teamwright.collections
    ADD CONSTRAINT collections_pkey PRIMARY KEY (id);
ALTER TABLE ONLY teamwright.entries
    ADD CONSTRAINT entries_pkey PRIMARY KEY (run_id, seq);
ALTER TABLE ONLY teamwright.file_pieces
    ADD CONSTRAINT file_pieces_pkey PRIMARY KEY (session_id, hash);
ALTER TABLE ONLY teamwright.galleries
    ADD CONSTRAINT galleries_digest_key UNIQUE (digest);
ALTER TABLE ONLY teamwright.galleries
    ADD CONSTRAINT galleries_pkey PRIMARY KEY (id);
ALTER TABLE ONLY teamwright.habits
    ADD CONSTRAINT habits_pkey PRIMARY KEY (address, model, habit);
ALTER TABLE ONLY teamwright.library_parts
    ADD CONSTRAINT library_parts_pkey PRIMARY KEY (id);
ALTER TABLE ONLY teamwright.mcp_calls
    ADD CONSTRAINT mcp_calls_pkey PRIMARY KEY (key);
ALTER TABLE ONLY teamwright.migrations
    ADD CONSTRAINT migrations_pkey PRIMARY KEY (name);
ALTER TABLE ONLY teamwright.origins
    ADD CONSTRAINT origins_pkey PRIMARY KEY (key);
ALTER TABLE ONLY teamwright.passage_totals
    ADD CONSTRAINT passage_totals_pkey PRIMARY KEY (collection_id);
ALTER TABLE ONLY teamwright.passage_vectors
    ADD CONSTRAINT passage_vectors_pkey PRIMARY KEY (id);
ALTER TABLE ONLY teamwright.passage_words
    ADD CONSTRAINT passage_words_pkey PRIMARY KEY (id);
ALTER TABLE ONLY teamwright.passages
    ADD CONSTRAINT passages_pkey PRIMARY KEY (id);
ALTER TABLE ONLY teamwright.prices
    ADD CONSTRAINT prices_pkey PRIMARY KEY (key);
ALTER TABLE ONLY teamwright.questions
    ADD CONSTRAINT questions_pkey PRIMARY KEY (run_id, id);
ALTER TABLE ONLY teamwright.resource_marks
    ADD CONSTRAINT resource_marks_pkey PRIMARY KEY (session_id, mark);
ALTER TABLE ONLY teamwright.runs
    ADD CONSTRAINT runs_pkey PRIMARY KEY (id);
ALTER TABLE ONLY teamwright.search_backlog
    ADD CONSTRAINT search_backlog_pkey PRIMARY KEY (id);
ALTER TABLE ONLY teamwright.search_places
    ADD CONSTRAINT search_places_pkey PRIMARY KEY (id);
ALTER TABLE ONLY teamwright.search_words
    ADD CONSTRAINT search_words_pkey PRIMARY KEY (id);
ALTER TABLE ONLY teamwright.secrets
    ADD CONSTRAINT secrets_pkey PRIMARY KEY (name);
ALTER TABLE ONLY teamwright.sessions
    ADD CONSTRAINT sessions_pkey PRIMARY KEY (id);
ALTER TABLE ONLY teamwright.snapshots
    ADD CONSTRAINT snapshots_pkey PRIMARY KEY (session_id, number);
ALTER TABLE ONLY teamwright.sources
    ADD CONSTRAINT sources_pkey PRIMARY KEY (id);
ALTER TABLE ONLY teamwright.team_versions
    ADD CONSTRAINT team_versions_pkey PRIMARY KEY (team_id, revision);
ALTER TABLE ONLY teamwright.teams
    ADD CONSTRAINT teams_pkey PRIMARY KEY (id);
ALTER TABLE ONLY teamwright.texts
    ADD CONSTRAINT texts_pkey PRIMARY KEY (session_id, hash);
ALTER TABLE ONLY teamwright.uploads
    ADD CONSTRAINT uploads_pkey PRIMARY KEY (id);
ALTER TABLE ONLY teamwright.vector_blocks
    ADD CONSTRAINT vector_blocks_pkey PRIMARY KEY (collection_id, block);
ALTER TABLE ONLY teamwright.work_files
    ADD CONSTRAINT work_files_pkey PRIMARY KEY (session_id, path);
CREATE INDEX mcp_calls_of_run ON teamwright.mcp_calls USING btree (run_id);
CREATE INDEX passage_words_keys ON teamwright.passage_words USING gin (teamwright.keys_of(collection_id, stems)) WITH (gin_pending_list_limit='256');
ALTER INDEX teamwright.passage_words_keys ALTER COLUMN 1 SET STATISTICS 0;
CREATE INDEX passages_by_source ON teamwright.passages USING btree (source_id, stage);
CREATE INDEX passages_by_stage ON teamwright.passages USING btree (collection_id, stage);
CREATE INDEX questions_by_deadline ON teamwright.questions USING btree (deadline);
CREATE INDEX runs_by_status ON teamwright.runs USING btree (status, created_at);
CREATE UNIQUE INDEX runs_of_session ON teamwright.runs USING btree (session_id, number);
CREATE INDEX search_backlog_of_session ON teamwright.search_backlog USING btree (session_id, run_id);
CREATE INDEX search_places_of_session ON teamwright.search_places USING btree (session_id, run_id);
CREATE INDEX search_words_keys ON teamwright.search_words USING gin (array_to_tsvector(teamwright.keys_of(((id / 8192))::text, words))) WITH (gin_pending_list_limit='256');
ALTER INDEX teamwright.search_words_keys ALTER COLUMN 1 SET STATISTICS 0;
CREATE INDEX sessions_of_team ON teamwright.sessions USING btree (team_id, updated_at);
CREATE INDEX sessions_recent ON teamwright.sessions USING btree (updated_at, id);
CREATE UNIQUE INDEX sources_by_name ON teamwright.sources USING btree (collection_id, name);
CREATE INDEX state_replacements_of_session ON teamwright.state_replacements USING btree (session_id);
CREATE INDEX team_versions_superseded ON teamwright.team_versions USING btree (superseded_at);
CREATE INDEX teams_recent ON teamwright.teams USING btree (updated_at, id);
CREATE TRIGGER search_entries_added AFTER INSERT ON teamwright.entries REFERENCING NEW TABLE AS added FOR EACH STATEMENT EXECUTE FUNCTION teamwright.note_entries();
CREATE TRIGGER search_session_added AFTER INSERT ON teamwright.sessions FOR EACH ROW WHEN ((new.title IS NOT NULL)) EXECUTE FUNCTION teamwright.note_title();
CREATE TRIGGER search_session_renamed AFTER UPDATE OF title ON teamwright.sessions FOR EACH ROW WHEN ((new.title IS DISTINCT FROM old.title)) EXECUTE FUNCTION teamwright.note_title();
ALTER TABLE ONLY teamwright.entries
    ADD CONSTRAINT entries_run_id_fkey FOREIGN KEY (run_id) REFERENCES teamwright.runs(id) ON DELETE CASCADE;
ALTER TABLE ONLY teamwright.file_pieces
    ADD CONSTRAINT file_pieces_session_id_fkey FOREIGN KEY (session_id) REFERENCES teamwright.sessions(id) ON DELETE CASCADE;
ALTER TABLE ONLY teamwright.mcp_calls
    ADD CONSTRAINT mcp_calls_run_id_fkey FOREIGN KEY (run_id) REFERENCES teamwright.runs(id) ON DELETE CASCADE;
ALTER TABLE ONLY teamwright.passage_totals
    ADD CONSTRAINT passage_totals_collection_id_fkey FOREIGN KEY (collection_id) REFERENCES teamwright.collections(id) ON DELETE CASCADE;
ALTER TABLE ONLY teamwright.passage_vectors
    ADD CONSTRAINT passage_vectors_id_fkey FOREIGN KEY (id) REFERENCES teamwright.passages(id) ON DELETE CASCADE;
ALTER TABLE ONLY teamwright.passage_words
    ADD CONSTRAINT passage_words_id_fkey FOREIGN KEY (id) REFERENCES teamwright.passages(id) ON DELETE CASCADE;
ALTER TABLE ONLY teamwright.passages
    ADD CONSTRAINT passages_source_id_fkey FOREIGN KEY (source_id) REFERENCES teamwright.sources(id) ON DELETE CASCADE;
ALTER TABLE ONLY teamwright.questions
    ADD CONSTRAINT questions_run_id_fkey FOREIGN KEY (run_id) REFERENCES teamwright.runs(id) ON DELETE CASCADE;
ALTER TABLE ONLY teamwright.resource_marks
    ADD CONSTRAINT resource_marks_session_id_fkey FOREIGN KEY (session_id) REFERENCES teamwright.sessions(id) ON DELETE CASCADE;
ALTER TABLE ONLY teamwright.runs
    ADD CONSTRAINT runs_session_id_fkey FOREIGN KEY (session_id) REFERENCES teamwright.sessions(id) ON DELETE CASCADE;
ALTER TABLE ONLY teamwright.search_backlog
    ADD CONSTRAINT search_backlog_session_id_fkey FOREIGN KEY (session_id) REFERENCES teamwright.sessions(id) ON DELETE CASCADE;
ALTER TABLE ONLY teamwright.search_places
    ADD CONSTRAINT search_places_session_id_fkey FOREIGN KEY (session_id) REFERENCES teamwright.sessions(id) ON DELETE CASCADE;
ALTER TABLE ONLY teamwright.search_words
    ADD CONSTRAINT search_words_id_fkey FOREIGN KEY (id) REFERENCES teamwright.search_places(id) ON DELETE CASCADE;
ALTER TABLE ONLY teamwright.sessions
    ADD CONSTRAINT sessions_team_id_fkey FOREIGN KEY (team_id) REFERENCES teamwright.teams(id);
ALTER TABLE ONLY teamwright.snapshots
    ADD CONSTRAINT snapshots_session_id_fkey FOREIGN KEY (session_id) REFERENCES teamwright.sessions(id) ON DELETE CASCADE;
ALTER TABLE ONLY teamwright.sources
    ADD CONSTRAINT sources_collection_id_fkey FOREIGN KEY (collection_id) REFERENCES teamwright.collections(id) ON DELETE CASCADE;
ALTER TABLE ONLY teamwright.state_replacements
    ADD CONSTRAINT state_replacements_session_id_fkey FOREIGN KEY (session_id) REFERENCES teamwright.sessions(id) ON DELETE CASCADE;
ALTER TABLE ONLY teamwright.team_versions
    ADD CONSTRAINT team_versions_team_id_fkey FOREIGN KEY (team_id) REFERENCES teamwright.teams(id) ON DELETE CASCADE;
ALTER TABLE ONLY teamwright.texts
    ADD CONSTRAINT texts_session_id_fkey FOREIGN KEY (session_id) REFERENCES teamwright.sessions(id) ON DELETE CASCADE;
ALTER TABLE ONLY teamwright.vector_blocks
    ADD CONSTRAINT vector_blocks_collection_id_fkey FOREIGN KEY (collection_id) REFERENCES teamwright.collections(id) ON DELETE CASCADE;
ALTER TABLE ONLY teamwright.work_files
    ADD CONSTRAINT work_files_session_id_fkey FOREIGN KEY (session_id) REFERENCES teamwright.sessions(id) ON DELETE CASCADE;

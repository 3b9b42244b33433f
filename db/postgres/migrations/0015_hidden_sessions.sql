alter table sessions add column hidden_until bigint;
create index sessions_hidden on sessions (hidden_until) where hidden_until is not null;

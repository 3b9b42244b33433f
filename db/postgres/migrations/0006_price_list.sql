create table "price_list" (
  "part" text collate "C" primary key,
  "json" text collate "C" not null
);

alter table "prices" add "cache_read" double precision;
alter table "prices" add "cache_write" double precision;

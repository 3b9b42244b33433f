import { textOf } from "@/lib/base/json";
import { type PostgresAddress, parsePostgresUrl, withPasswordApart } from "@/lib/base/postgres-url";
import { postgresTool } from "@/lib/config/kinds/tools/sql";
import { configOf } from "@/lib/config/resolve";
import { sqlAdapter } from "./sql-adapter";

const TABLES = `
  SELECT '', 'This tool signs in to PostgreSQL as a superuser, whose queries can read the server''s files and end other sessions even when read-only; give it a role that may only read.'
  WHERE current_setting('is_superuser') = 'on'
  UNION ALL (
    SELECT c.oid::regclass::text, format('%s (%s)%s', c.oid::regclass, concat_ws(', ',
      (SELECT string_agg(
         format('%I %s%s', attname, format_type(atttypid, atttypmod), ' /* ' || col_description(c.oid, attnum) || ' */'),
         ', ' ORDER BY attnum)
       FROM pg_attribute
       WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped AND has_column_privilege(c.oid, attnum, 'SELECT')),
      (SELECT string_agg(pg_get_constraintdef(oid), ', ' ORDER BY contype DESC, conname)
       FROM pg_constraint WHERE conrelid = c.oid AND contype IN ('p', 'f'))
    ), ' -- ' || obj_description(c.oid, 'pg_class'))
    FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
    WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f') AND NOT c.relispartition
      AND n.nspname !~ '^pg_' AND n.nspname <> 'information_schema'
      AND has_schema_privilege(n.oid, 'USAGE') AND has_any_column_privilege(c.oid, 'SELECT')
    ORDER BY 1)`;

export const postgresAdapter = sqlAdapter(async ({ tool, credentials }) => {
  const settings = configOf(postgresTool, tool);
  const password = credentials.expand(textOf(withPasswordApart(settings).password) ?? "");
  credentials.redactor.add(password);
  return {
    settings,
    source: { login: { ...(parsePostgresUrl(settings.url) as PostgresAddress), password } },
    dialect: "PostgreSQL",
    tablesQuery: TABLES,
    lookUp: "Their columns are in information_schema.columns.",
    notes: [],
  };
});

import { z } from "zod";
import { parseFileReference, SALES_SAMPLE } from "@/lib/base/file-reference";
import type { JsonObject } from "@/lib/base/json";
import { textOf } from "@/lib/base/json";
import { type PostgresAddress, parsePostgresUrl, withPasswordApart } from "@/lib/base/postgres-url";
import type { ConsentItem } from "../../consent-item";
import { defineKind, type Kind } from "../../kind";
import { referencesIn } from "../../secrets/references";
import { toolDescriptionSchema, toolNameSchema } from "../names";

const NAME = "query_database";

const naming = {
  name: toolNameSchema.default(NAME).meta({ title: "Name" }),
  description: toolDescriptionSchema("Runs one read-only SQL query and returns its rows."),
};

const limits = {
  max_rows: z.int().min(1).max(10_000).default(200).meta({ title: "Most rows in a result", group: "Limits" }),
  timeout: z.number().positive().max(3600).default(15).meta({
    title: "Timeout",
    description: "In seconds, for each query.",
    group: "Limits",
  }),
};

const summary = (config: JsonObject): string => textOf(config.name) ?? NAME;

export const sqlFileTool = defineKind({
  provider: "teamwright.tools.SqlFile",
  type: "tool",
  label: "Query a file",
  help: "Read-only SQL over a CSV or SQLite file. The model is shown its tables.",
  icon: "table",
  schema: z.object({
    file: z.string().trim().min(1).meta({
      title: "File",
      description: "Upload a CSV or SQLite file, or give the path of one.",
      widget: "file",
    }),
    ...naming,
    ...limits,
  }),
  starter: { name: NAME, file: SALES_SAMPLE },
  summary,
  consentItems: ({ file }) =>
    parseFileReference(file).source === "host" ? [{ action: "grant", what: `read the file ${file}` }] : [],
  repeatable: () => true,
  harmless: () => true,
});

export const postgresTool = defineKind({
  provider: "teamwright.tools.Postgres",
  type: "tool",
  label: "Query PostgreSQL",
  help: "Read-only SQL over a PostgreSQL database. The model is shown its tables.",
  icon: "database",
  schema: z.object({
    url: z
      .string()
      .refine(parsePostgresUrl, "must have the form postgres://user@host:5432/database, with ?sslmode=… if needed")
      .meta({
        title: "Address",
        description: "A password in it moves to the secret store. Use a role that may only read.",
        placeholder: "postgres://reader@localhost:5432/shop",
        widget: "address",
      }),
    password: z.string().optional().meta({ title: "Password", widget: "secret" }),
    ...naming,
    ...limits,
  }),
  starter: { name: NAME },
  summary,
  separateKeys: withPasswordApart,
  upgrade: (component) => ({ ...component, config: withPasswordApart(component.config) }),
  consentItems(config) {
    const { host, port, user, database } = parsePostgresUrl(config.url) as PostgresAddress;
    const origin = `postgres://${host}:${port}`;
    const secrets = referencesIn(textOf(withPasswordApart(config).password) ?? "");
    return [
      { action: "grant", what: `read the database ${origin}/${database} as ${user}` },
      ...secrets.map((secret): ConsentItem => ({ action: "send_secret", origin, secret, implied: false })),
    ];
  },
  repeatable: () => true,
});

export const kinds: Kind[] = [sqlFileTool, postgresTool];

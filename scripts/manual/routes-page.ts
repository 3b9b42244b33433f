import { blocks, code, pageHeader, table } from "./markdown";

interface Schema {
  properties?: Record<string, unknown>;
  required?: string[];
}

interface Operation {
  summary?: string;
  parameters?: { name: string; in: string; required?: boolean }[];
  requestBody?: { content: Record<string, { schema?: Schema }> };
  "x-permission"?: string;
}

/** The parts of an OpenAPI document that the page shows. */
export interface OpenApiDocument {
  paths: Record<string, Record<string, Operation>>;
}

const INTRODUCTION = `\`GET /api/openapi.json\` gives the schemas of every request and response, and [the API reference](api.md) explains
them. \`teamwright serve\` has only the routes that run its one team. A name that ends in \`?\` is optional.`;

const nameList = (label: string, names: [name: string, isRequired?: boolean][]): string =>
  names.length
    ? `${label}: ${names.map(([name, isRequired]) => code(isRequired ? name : `${name}?`)).join(", ")}.`
    : "";

function inputOf({ parameters = [], requestBody }: Operation): string {
  const located = (label: string): string =>
    nameList(
      label,
      parameters.filter((item) => item.in === label.toLowerCase()).map(({ name, required }) => [name, required]),
    );
  const bodies = Object.entries(requestBody?.content ?? {}).map(([type, { schema = {} }]) => {
    const label = { "application/json": "JSON", "multipart/form-data": "Form" }[type];
    if (!label) return "The body is a file.";
    const names = Object.keys(schema.properties ?? {});
    return (
      nameList(
        label,
        names.map((name) => [name, schema.required?.includes(name)]),
      ) || `${label}.`
    );
  });
  return [located("Query"), located("Header"), ...bodies].filter(Boolean).join(" ");
}

export function routesPage({ paths }: OpenApiDocument): string {
  const groups = new Map<string, string[][]>();
  for (const path of Object.keys(paths).sort()) {
    const group = /^(?:\/api)?\/[^/]+/.exec(path)?.[0] ?? path;
    const rows = Object.entries(paths[path] ?? {}).map(([method, operation]) => [
      code(`${method.toUpperCase()} ${path}`),
      operation.summary ?? "",
      operation["x-permission"] ? code(operation["x-permission"]) : "",
      inputOf(operation),
    ]);
    groups.set(group, [...(groups.get(group) ?? []), ...rows]);
  }
  return blocks(
    pageHeader("Routes", "the studio's OpenAPI document"),
    INTRODUCTION,
    ...[...groups].map(([group, rows]) =>
      blocks(`## ${group}`, table(["Route", "Meaning", "Permission", "Input"], rows)),
    ),
  );
}

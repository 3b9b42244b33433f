// The content of a structured message, whose long integers keep their digits.
import { type PlainObject, parseExact, stringifyExact } from "./exact-json";
import type { StructuredMessage } from "./messages";

export type StructuredContent = Pick<StructuredMessage, "content" | "teamwright">;

export function structuredContent({ value, exact }: PlainObject): StructuredContent {
  return { content: value, ...(exact && { teamwright: { json: exact } }) };
}

export function structuredJson({ content, teamwright }: StructuredContent, indent?: number): string {
  if (!teamwright) return JSON.stringify(content, null, indent);
  return indent ? stringifyExact(parseExact(teamwright.json), indent) : teamwright.json;
}

/** As release 0.1 recorded it, with its long integers rounded. */
export function roundedContent(message: StructuredContent): StructuredContent {
  return { content: JSON.parse(structuredJson(message)), teamwright: undefined };
}

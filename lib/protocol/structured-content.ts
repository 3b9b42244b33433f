// The content of a structured message, whose long integers keep their digits.
import { holdsLongInteger, parseExact, stringifyExact, withDigitStrings } from "@/lib/base/json/exact";
import type { StructuredMessage } from "./messages";

export type StructuredContent = Pick<StructuredMessage, "content" | "teamwright">;

/** `json` is the text of an object. */
export function structuredContent(json: string): StructuredContent {
  const exact = parseExact(json);
  const content = withDigitStrings(json);
  return holdsLongInteger(exact) ? { content, teamwright: { json: stringifyExact(exact) } } : { content };
}

export function structuredJson({ content, teamwright }: StructuredContent, indent?: number): string {
  if (!teamwright) return JSON.stringify(content, null, indent);
  return indent ? stringifyExact(parseExact(teamwright.json), indent) : teamwright.json;
}

/** As release 0.1 recorded it, with its long integers rounded. */
export function roundedContent(message: StructuredContent): StructuredContent {
  return { content: JSON.parse(structuredJson(message)), teamwright: undefined };
}

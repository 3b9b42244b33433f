// What the model is told of an answer, by the HTTP tool and by OpenAPI alike.
import { MEGABYTE } from "@/lib/sandbox/limits";
import type { ToolOutput } from "./adapter";
import { describeFile, fileOfBody, mediaTypeOf, textOfBody } from "./http-body";
import type { HttpAnswer } from "./http-send";

/** A proxy gave up waiting, and the server behind it may still act. */
const GATEWAY_TIMEOUT = 504;

/** What the headers say that the model can act on. */
function notesOn({ url, status, headers }: HttpAnswer): string[] {
  const [location, retry] = [headers.get("location"), headers.get("retry-after")];
  const target = location && URL.canParse(location, url) ? new URL(location, url) : undefined;
  const isAway = status >= 300 && status < 400 && target?.origin !== url.origin;
  return [
    location &&
      (isAway ? `It redirects to ${location}, which is not the host that was allowed.` : `Location: ${location}`),
    retry && `Retry-After: ${retry}`,
  ].filter((note) => typeof note === "string" && note !== "") as string[];
}

/**
 * A success with text is that text, as `present` words it. Anything else says its status, and one outside 2xx is an
 * error. `name` is the tool's, and names a file.
 */
export function resultOf(answer: HttpAnswer, name: string, present = (text: string): string => text): ToolOutput {
  const { status, headers, bytes, isCut } = answer;
  const isError = status >= 300;
  const told = (first: string): ToolOutput => ({
    content: [first, ...notesOn(answer)].join("\n"),
    isError,
    ...(status === GATEWAY_TIMEOUT && { isOutcomeUnknown: true }),
  });
  const text = textOfBody(bytes, headers);
  if (!bytes.length || text?.trim() === "") return told(`HTTP ${status}, with no content.`);
  if (isError)
    return told(
      text
        ? `HTTP ${status}: ${text.trim()}`
        : `HTTP ${status}, with ${mediaTypeOf(headers) || "data"} that is not text.`,
    );
  const tooLarge = `The answer is larger than ${bytes.length / MEGABYTE} MB`;
  if (text)
    return isCut ? `[${tooLarge}, and only its start was read. Ask for less at a time.]\n${text}` : present(text);
  if (isCut)
    return {
      content: `HTTP ${status}. ${tooLarge}, so its file was not kept. TEAMWRIGHT_MAX_HTTP_RESPONSE_MB raises that limit.`,
      isError: true,
      isOutcomeUnknown: true,
    };
  const file = fileOfBody(bytes, headers, name);
  return { content: describeFile(file), files: [file] };
}

// A pasted key or header can hold a character that HTTP cannot carry, which `fetch` reports in words that mislead.
import { TeamwrightError } from "@/lib/base/errors";

const NOT_IN_NAME = /[^\w!#$%&'*+.^`|~-]/u;
const NOT_IN_VALUE = /[^\t\x20-\x7e\x80-\xff]/u;
/** HTTP can carry a no-break space and a soft hyphen, but in a key they come only from copying. */
const NOT_IN_KEY = /[^\t\x20-\x7e\xa1-\xac\xae-\xff]/u;
/** `fetch` strips these from both ends of a value. */
const OUTER_SPACE = /^[\t\n\r ]+|(?<![\t\n\r ])[\t\n\r ]+$/g;

/** Describes the first such character without quoting the text, which may be secret. */
function describeCharacter(text: string, refused: RegExp): string | undefined {
  const [character] = refused.exec(text) ?? [];
  if (!character) return undefined;
  const code = `U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}`;
  return /[\p{C}\p{Z}\p{M}]/u.test(character)
    ? `a hidden character (${code})`
    : `the character “${character}” (${code})`;
}

/** `secret` names the secret that the key came from, if any. */
export function assertSendableKey(key: string, secret: string | undefined): void {
  const found = describeCharacter(key, NOT_IN_KEY);
  if (!found) return;
  const message = `The API key${secret ? ` in ${secret}` : ""} has ${found}, which cannot be sent; copy the whole key and paste it again.`;
  throw new TeamwrightError("model_key", message);
}

export function assertSendableHeaders(headers: Record<string, string | null>): void {
  for (const [name, value] of Object.entries(headers)) {
    const inName = describeCharacter(name, NOT_IN_NAME);
    const found = inName ?? describeCharacter(value?.replace(OUTER_SPACE, "") ?? "", NOT_IN_VALUE);
    if (!found) continue;
    const [part, remedy] = inName ? ["name", "type the name again"] : ["value", "paste the value again without it"];
    const message = `The ${part} of the header “${name}” has ${found}, which cannot be sent; ${remedy}.`;
    throw new TeamwrightError("bad_request", message);
  }
}

/** `includes` is quick up to about this length. For a longer part, it can take the product of both lengths. */
const SHORT = 200;

/** `text.includes(part)`, in time that is linear in both: Knuth, Morris and Pratt's search. */
export function contains(text: string, part: string): boolean {
  if (part.length <= SHORT) return text.includes(part);
  if (part.length > text.length) return false;
  /** For each length of a match, that of the longest shorter one which ends at the same place. */
  const fallback = new Int32Array(part.length + 1);
  function extend(matched: number, code: number): number {
    while (matched && part.charCodeAt(matched) !== code) matched = fallback[matched] ?? 0;
    return part.charCodeAt(matched) === code ? matched + 1 : 0;
  }
  for (let at = 1; at < part.length; at++) fallback[at + 1] = extend(fallback[at] ?? 0, part.charCodeAt(at));
  let matched = 0;
  for (let at = 0; at < text.length && matched < part.length; at++) matched = extend(matched, text.charCodeAt(at));
  return matched === part.length;
}

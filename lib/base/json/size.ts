/**
 * About how many characters a value takes as JSON. It reads no string, so it costs far less than writing the JSON. It stops
 * counting once it has passed `enough`.
 */
export function jsonSize(value: unknown, enough = Number.POSITIVE_INFINITY): number {
  let size = 0;
  for (const left = [value]; left.length && size <= enough; size++) {
    const item = left.pop();
    if (typeof item === "string") size += item.length;
    else if (typeof item === "object" && item !== null) for (const part of Object.values(item)) left.push(part);
  }
  return size;
}

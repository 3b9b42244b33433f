/** About how many characters a value takes as JSON. It reads no string, so it costs far less than writing the JSON. */
export function jsonSize(value: unknown): number {
  let size = 0;
  for (const left = [value]; left.length; size++) {
    const item = left.pop();
    if (typeof item === "string") size += item.length;
    else if (typeof item === "object" && item !== null) for (const part of Object.values(item)) left.push(part);
  }
  return size;
}

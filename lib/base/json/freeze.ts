import { giveWay, isSliceOver } from "../time-slice";

/** Freezes the objects of a value that is to be shared, but not its lists. Returns about the length of its JSON. */
export async function freezeInSlices(value: unknown): Promise<number> {
  let size = 0;
  for (const left = [value]; left.length; size += 16) {
    const item = left.pop();
    if (typeof item === "string") size += item.length;
    if (typeof item !== "object" || item === null) continue;
    if (!Array.isArray(item)) Object.freeze(item);
    for (const part of Object.values(item)) left.push(part);
    if (isSliceOver()) await giveWay();
  }
  return size;
}

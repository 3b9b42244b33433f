const GROUPED = /^[+-]?[1-9]\d{0,2}(,\d{3})+$/;

/** `Number`, which also reads "128,000". It is only for whole numbers, because elsewhere a comma may be a decimal mark. */
export function readWholeNumber(value: unknown): number {
  const text = String(value).trim();
  return Number(GROUPED.test(text) ? text.replaceAll(",", "") : text);
}

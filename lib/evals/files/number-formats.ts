// A spreadsheet stores 15% as 0.15 and the postcode 00501 as 501. Only the cell's style tells what was typed.
const BUILT_IN_PERCENT = new Set(["9", "10"]);
const NUMBER_CELL = /<c\s([^<>]*)>((?:<f\b[^<>]*>(?:[^<]*<\/f>)?)?)<v>(-?[\d.]+(?:[eE][-+]?\d+)?)<\/v>/g;

const attribute = (tag: string, name: string): string | undefined =>
  new RegExp(`(?:^|\\s)${name}="([^"]*)"`).exec(tag)?.[1];

/** A spreadsheet shows 15 digits, and stores 0.1 + 0.2 with more. */
export function shownNumber(stored: string): string {
  return /^-?\d+$/.test(stored) ? stored : String(Number(Number(stored).toPrecision(15)));
}

/** The format code of each style, by the style's number. */
export function formatsOf(stylesXml: string): string[] {
  const custom = new Map(
    [...stylesXml.matchAll(/<numFmt\s[^<>]*>/g)].map(([tag]) => [
      attribute(tag, "numFmtId"),
      attribute(tag, "formatCode"),
    ]),
  );
  const cellStyles = stylesXml.split(/<\/?cellXfs\b/, 2)[1] ?? "";
  return [...cellStyles.matchAll(/<xf\b[^<>]*>/g)].map(([tag]) => {
    const id = attribute(tag, "numFmtId") ?? "";
    return (custom.get(id) ?? (BUILT_IN_PERCENT.has(id) ? "0%" : "")).slice(0, 40);
  });
}

function asTyped(stored: string, format: string): string | undefined {
  if (/^[#0,.]+(\\? )?%(;|$)/.test(format)) return `${shownNumber(String(Number(stored) * 100))}%`;
  return /^00+$/.test(format) && /^\d+$/.test(stored) ? stored.padStart(format.length, "0") : undefined;
}

/** A sheet's XML, with its percentages and its numbers with leading zeros as text. */
export function withTypedNumbers(xml: string, formats: string[]): string {
  return xml.replace(NUMBER_CELL, (cell, attributes: string, formula: string, stored: string) => {
    const format = formats[Number(attribute(attributes, "s"))];
    const text = format && (attribute(attributes, "t") ?? "n") === "n" && asTyped(stored, format);
    return text ? `<c ${attributes.replace(/\bt="n"/, "")} t="str">${formula}<v>${text}</v>` : cell;
  });
}

import { guessText } from "@/lib/config/parse/code-page";

const MARKS: [start: string, encoding: string][] = [
  ["\xef\xbb\xbf", "utf-8"],
  ["\xff\xfe", "utf-16le"],
  ["\xfe\xff", "utf-16be"],
];
const IN_HEADER = /charset\s*=\s*["']?([\w:.-]+)/i;
const IN_MARKUP = /<(?:meta\s[^<>]*?charset|\?xml\s[^<>]*?encoding)\s*=\s*["']?([\w:.-]+)/i;

function decode(bytes: Buffer, encoding: string, fatal = false): string | undefined {
  try {
    // `stream` lets a page end within a character, and keeps Node 20 from reading windows-1252 as Latin-1.
    return new TextDecoder(encoding, { fatal }).decode(bytes, { stream: true });
  } catch {
    return undefined;
  }
}

/** As a browser decides: the byte-order mark, the header, the markup's own word, and last a guess. */
export function decodePage(bytes: Buffer, contentType: string): string {
  const start = bytes.toString("latin1", 0, 4096);
  const declared = [
    MARKS.find(([mark]) => start.startsWith(mark))?.[1],
    IN_HEADER.exec(contentType)?.[1],
    // What could be read as ASCII is not UTF-16, whatever it says.
    /^\s*</.test(start) ? IN_MARKUP.exec(start)?.[1]?.replace(/^utf-16.*/i, "utf-8") : undefined,
  ];
  for (const encoding of declared) {
    const text = encoding && decode(bytes, encoding);
    if (text) return text;
  }
  return decode(bytes, "utf-8", true) ?? guessText(bytes).text;
}

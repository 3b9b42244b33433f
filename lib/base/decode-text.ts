// The one place where the bytes of a file or a web answer become text. Its libraries are large, so a page imports it
// only on demand.
import { legacyHookDecode } from "@exodus/bytes/encoding.js";
import { ResultType, Sniffer } from "encoding-sniffer/sniffer";
import { decode } from "iconv-lite";
import { chardet } from "jschardet";

export interface Decoded {
  /** Without a byte order mark. It holds U+0000 if the bytes are binary data that has a zero byte. */
  text: string;
  /** The encoding that was guessed, for a note. Absent for a declared encoding, and for undamaged Unicode. */
  assumed?: string;
}

/** Where a web answer or an HTML file may name its encoding. */
interface Declaration {
  /** From the Content-Type header. */
  charset?: string | undefined;
  /** Whether a meta tag or an XML declaration counts. */
  isMarkup: boolean;
}

const UNICODE = ["utf-16", "utf-8", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le", "utf-32-be"];
/** Other Latin code pages are left out, because a few letters cannot tell them from Windows-1252. */
const CODE_PAGES = [
  "cp1252",
  "cp1251",
  "cp1253",
  "cp1255",
  "cp1256",
  "koi8-r",
  "iso8859-5",
  "cp932",
  "euc_jis_2004",
  "cp949",
  "gb18030",
  "big5hkscs",
];
/** Below this, the detector takes “café noir” for Greek. */
const MIN_CONFIDENCE = 0.1;
const DEFAULT_ENCODING = "windows-1252";
const MARK_BYTES = 3;
const MARKUP_BYTES = 4096;
const CONTEXT_BYTES = 8;
const SAMPLE_BYTES = 64 * 1024;

/**
 * The bytes around those that are not ASCII. The detector scores only the first 16 KB, and the keys of a team file
 * would outweigh its prompts. UTF-16, UTF-32 and binary data must stay whole.
 */
function sampleOf(bytes: Uint8Array): Uint8Array {
  if (bytes.includes(0)) return bytes;
  const sample: number[] = [];
  for (let at = 0, end = 0; at < bytes.length && sample.length < SAMPLE_BYTES; at++) {
    if ((bytes[at] ?? 0) < 0x80) continue;
    sample.push(...bytes.subarray(Math.max(end, at - CONTEXT_BYTES), at + CONTEXT_BYTES));
    end = at + CONTEXT_BYTES;
  }
  return Uint8Array.from(sample);
}

function strictUtf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Never throws. The caller decides whether the result is text that it can use. */
export function decodeText(bytes: Uint8Array, declaration?: Declaration): Decoded {
  const maxBytes = declaration?.isMarkup ? MARKUP_BYTES : MARK_BYTES;
  const sniffer = new Sniffer({ transportLayerEncodingLabel: declaration?.charset, maxBytes });
  sniffer.write(bytes);
  const isDeclared = declaration && sniffer.resultType !== ResultType.DEFAULT;
  if (isDeclared) return { text: legacyHookDecode(bytes, sniffer.encoding) };

  // Plain UTF-8 does not wait for the detector's tables to load.
  const utf8 = strictUtf8(bytes);
  if (utf8 !== undefined && !utf8.includes("\0")) return { text: utf8 };

  const found = chardet.detect(sampleOf(bytes), { includeEncodings: [...UNICODE, ...CODE_PAGES] });
  const encoding = (found.confidence >= MIN_CONFIDENCE && found.encoding?.toLowerCase()) || DEFAULT_ENCODING;
  // The detector does not say which byte order a UTF-16 mark gives.
  const text = decode(bytes, encoding === "utf-16" ? sniffer.encoding : encoding);
  return UNICODE.includes(encoding) && !text.includes("\ufffd") ? { text } : { text, assumed: encoding };
}

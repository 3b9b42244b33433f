// The image formats that every provider with vision takes. None of them can hold a script.
import type { Image } from "./messages";

const SIGNATURES = [
  ["image/png", /^\x89PNG\r\n/],
  ["image/jpeg", /^\xff\xd8\xff/],
  ["image/gif", /^GIF8[79]a/],
  ["image/webp", /^RIFF.{4}WEBP/s],
] as const;

export type RasterType = (typeof SIGNATURES)[number][0];

function typeOfStart(start: string): RasterType | undefined {
  return SIGNATURES.find(([, signature]) => signature.test(start))?.[0];
}

/** Goes by the first bytes, whatever a name or a header claims. */
export function rasterTypeOf(bytes: Uint8Array): RasterType | undefined {
  return typeOfStart(String.fromCharCode(...bytes.subarray(0, 12)));
}

/** An AutoGen image is bare base64. */
export function imageUrl({ data }: Image): string {
  const [start] = /^[a-z\d+/]{16}/i.exec(data) ?? [];
  return `data:${(start && typeOfStart(atob(start))) || "image/png"};base64,${data}`;
}

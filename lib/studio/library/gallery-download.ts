import { TeamwrightError } from "@/lib/base/errors";
import { MAX_FILE_BYTES } from "@/lib/config/parse/limits";
import type { OutboundGuard } from "@/lib/security/outbound/guard";
import { guardedFetch } from "@/lib/security/outbound/guarded-fetch";
import { readBytes } from "@/lib/tools/web/read-bytes";
import { withRequestTimeout } from "@/lib/tools/web/request-timeout";

const PATIENCE_SECONDS = 30;

/** People copy the address of the page on which GitHub shows a file. */
function rawAddress(address: string): string {
  return address.replace(/^https:\/\/github\.com\/([^/]+\/[^/]+)\/blob\//, "https://raw.githubusercontent.com/$1/");
}

export function downloadGallery(guard: OutboundGuard, address: string, signal: AbortSignal): Promise<Uint8Array> {
  return withRequestTimeout({ subject: address, seconds: PATIENCE_SECONDS, signal }, async (limited) => {
    const response = await guardedFetch(guard, rawAddress(address), { signal: limited });
    if (!response.ok) {
      await response.body?.cancel();
      const message = `${address} answered with status ${response.status}; check the address, or download the file and import that.`;
      throw new TeamwrightError("unavailable", message);
    }
    const { bytes, isCut } = await readBytes(response.body, MAX_FILE_BYTES);
    if (isCut) throw new TeamwrightError("too_large", `${address} is larger than 10 MB; check that it is a gallery.`);
    if (/^\s*</.test(bytes.toString("utf8", 0, 100)))
      throw new TeamwrightError("invalid_file", `${address} is a web page; give the address of the JSON file itself.`);
    return bytes;
  });
}

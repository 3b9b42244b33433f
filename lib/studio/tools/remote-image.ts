import { isTeamwrightError, TeamwrightError } from "@/lib/base/errors";
import { formatSize, MAX_ATTACHED_BYTES } from "@/lib/protocol/attachments";
import { rasterTypeOf } from "@/lib/protocol/raster";
import type { OutboundGuard } from "@/lib/security/outbound/guard";
import { readBytes } from "@/lib/tools/web/read-bytes";

const SECONDS = 20;
const HEADERS = { accept: "image/png,image/jpeg,image/gif,image/webp", "user-agent": "Teamwright" };

async function download(guard: OutboundGuard, address: string): Promise<Uint8Array> {
  const { guardedFetch } = await import("@/lib/security/outbound/guarded-fetch");
  const response = await guardedFetch(guard, address, {
    headers: HEADERS,
    signal: AbortSignal.timeout(SECONDS * 1000),
  });
  const { bytes, isCut } = await readBytes(response.body, MAX_ATTACHED_BYTES);
  if (!response.ok) {
    throw new TeamwrightError("not_found", `The image's server answered ${response.status}; check the address.`);
  }
  if (isCut) {
    const message = `The image is larger than ${formatSize(MAX_ATTACHED_BYTES)}; open its address instead.`;
    throw new TeamwrightError("too_large", message);
  }
  if (rasterTypeOf(bytes)) return bytes;
  throw new TeamwrightError("invalid_file", "This is not a PNG, JPEG, GIF or WebP image; open its address instead.");
}

/** An image that a message points to. A model chose the address, so it goes through the guard. */
export function fetchImage(guard: OutboundGuard, address: string): Promise<Uint8Array> {
  return download(guard, address).catch((error) => {
    if (isTeamwrightError(error)) throw error;
    const message = `The image did not arrive whole within ${SECONDS} s; try again, or open its address.`;
    throw new TeamwrightError("unavailable", message, { cause: error });
  });
}

// A provider refuses a whole request for one image that is too large, and the history would bring that image back on
// every turn. So images are fitted as they are sent, and what is stored stays as it came.
import { imageDimensionsFromData } from "image-dimensions";
import { LRUCache } from "lru-cache";
import type { Image, LlmMessage } from "@/lib/protocol/messages";

/** Sides are in pixels, and lengths in characters of base64. */
export interface ImageLimits {
  side: number;
  /** The longest side in a request with more than `count` images. */
  whenMany: { count: number; side: number };
  length: number;
  /** For one request. The oldest images are left out beyond these. */
  count: number;
  totalLength: number;
}

export const ANTHROPIC_IMAGE_LIMITS: ImageLimits = {
  side: 8000,
  whenMany: { count: 20, side: 2000 },
  length: 5 * 1024 * 1024,
  count: 100,
  // A request may have 32 MB, and its text needs room too.
  totalLength: 26_000_000,
};

type Part = string | Image;
type Bounds = Pick<ImageLimits, "side" | "length">;

const TOO_MANY = "[An earlier image is left out here, because the model takes no more in one request.]";
const UNREADABLE = "[An image is left out here, because it is too large for the model and could not be scaled down.]";
const SHRINK = 0.7;

/** By an image's data, since its object is made anew for each request. An entry holds that data and its scaled copies. */
const scaledCopies = new LRUCache<string, Map<string, Promise<Part>>>({
  maxSize: 64 * 1024 * 1024,
  sizeCalculation: (_, data) => data.length,
});

function fits({ data }: Image, { side, length }: Bounds): boolean {
  if (data.length > length) return false;
  const { width = 0, height = 0 } = imageDimensionsFromData(Buffer.from(data, "base64")) ?? {};
  return Math.max(width, height) <= side;
}

async function scaleDown({ data }: Image, { side, length }: Bounds): Promise<Image> {
  const { default: sharp } = await import("sharp");
  const source = sharp(Buffer.from(data, "base64"), { autoOrient: true });
  const { width, height, format } = await source.metadata();
  // PNG keeps a screenshot's text sharp. JPEG is for photos, and for whatever is too long as a PNG.
  let asPng = format !== "jpeg" && data.length <= length;
  for (let longest = Math.min(side, Math.max(width, height)); ; asPng = false) {
    const resized = source.clone().resize(longest, longest, { fit: "inside" });
    const encoded = asPng ? resized.png() : resized.flatten({ background: "white" }).jpeg({ quality: 85 });
    const scaled = (await encoded.toBuffer()).toString("base64");
    if (scaled.length <= length) return { data: scaled };
    if (!asPng) longest = Math.floor(longest * SHRINK);
  }
}

function fitted(image: Image, bounds: Bounds): Part | Promise<Part> {
  const known = scaledCopies.get(image.data);
  const key = `${bounds.side} ${bounds.length}`;
  const copy = known?.get(key);
  if (copy) return copy;
  if (fits(image, bounds)) return image;
  const scaled = scaleDown(image, bounds).catch(() => UNREADABLE);
  scaledCopies.set(image.data, (known ?? new Map()).set(key, scaled));
  return scaled;
}

function imagesOf(message: LlmMessage): Image[] {
  if (message.type !== "UserMessage" || typeof message.content === "string") return [];
  return message.content.filter((part) => typeof part !== "string");
}

/**
 * The messages with every image within the limits: scaled down, or else replaced by a note to the model. A message
 * that needs no change is returned as the same object.
 */
export async function withFittedImages(messages: LlmMessage[], limits: ImageLimits): Promise<LlmMessage[]> {
  const images = messages.flatMap(imagesOf);
  if (!images.length) return messages;
  const side = images.length > limits.whenMany.count ? limits.whenMany.side : limits.side;
  const newestFirst: Part[] = [];
  let room = limits.totalLength;
  for (const image of images.toReversed().slice(0, limits.count)) {
    const part = await fitted(image, { side, length: limits.length });
    room -= typeof part === "string" ? 0 : part.data.length;
    if (room < 0) break;
    newestFirst.push(part);
  }
  let later = images.length;
  return messages.map((message) => {
    if (message.type !== "UserMessage" || typeof message.content === "string") return message;
    const content = message.content.map((part) =>
      typeof part === "string" ? part : (newestFirst[--later] ?? TOO_MANY),
    );
    return content.every((part, index) => part === message.content[index]) ? message : { ...message, content };
  });
}

import { MAX_IMAGE_BYTES } from "@/lib/protocol/attachments";

/** What every provider takes, however many images a request has. */
const LONGEST_SIDE = 2000;

/**
 * An image with too many bytes to attach, scaled down. Any other file stays as it is, since the server fits an image's
 * pixels to each model as it sends it.
 */
export async function fitImage(file: File): Promise<File> {
  if (file.size <= MAX_IMAGE_BYTES || !file.type.startsWith("image/")) return file;
  const bitmap = await createImageBitmap(file).catch(() => undefined);
  if (!bitmap) return file;
  const scale = Math.min(1, LONGEST_SIDE / Math.max(bitmap.width, bitmap.height));
  const canvas = new OffscreenCanvas(Math.ceil(bitmap.width * scale), Math.ceil(bitmap.height * scale));
  const context = canvas.getContext("2d");
  if (!context) return file;
  context.fillStyle = "white"; // JPEG would make what is transparent black.
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(bitmap, 0, 0, canvas.width, canvas.height);
  bitmap.close();
  const scaled = await canvas.convertToBlob({ type: "image/jpeg", quality: 0.9 });
  return new File([scaled], `${file.name.replace(/\.\w+$/, "")}.jpg`, { type: scaled.type });
}

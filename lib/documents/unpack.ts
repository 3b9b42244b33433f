import type JSZip from "jszip";
import { tooLarge } from "./document";

const MAX_XML_BYTES = 100 * 1024 ** 2;

/** Unpacks the files of one archive, up to a limit for all together. The sizes that it declares may be false. */
export function unpacker(name: string): (file: JSZip.JSZipObject) => Promise<string> {
  let left = MAX_XML_BYTES;
  return (file) =>
    new Promise((resolve, reject) => {
      const [stream, chunks] = [file.nodeStream(), [] as Buffer[]];
      stream.on("error", reject).on("end", () => resolve(Buffer.concat(chunks).toString()));
      stream.on("data", (chunk: Buffer) => {
        left -= chunk.length;
        if (left >= 0) return chunks.push(chunk);
        stream.pause();
        return reject(tooLarge(name, `unpacks to more than ${MAX_XML_BYTES / 1024 ** 2} MB`));
      });
    });
}

// A body that may be larger than the others, because it holds pictures and documents.
import type { IncomingMessage } from "node:http";
import { TeamwrightError } from "@/lib/base/errors";
import { limitSetting } from "@/lib/base/limit-setting";
import { MAX_BODY_BYTES, parseJsonBody } from "./request";

/** A size in MB, and the environment variable that changes it. */
export interface BodyLimit {
  variable: string;
  megabytes: number;
}

/** Parsed, a value takes many times its bytes. A large body may have as many as fit in an ordinary one. */
const MOST_VALUES = MAX_BODY_BYTES / 2;

function countValues(chunk: Buffer): number {
  let count = 0;
  for (const mark of Buffer.from(",[{")) {
    for (let at = chunk.indexOf(mark); at >= 0; at = chunk.indexOf(mark, at + 1)) count++;
  }
  return count;
}

export async function readLargeJson(request: IncomingMessage, { variable, megabytes }: BodyLimit): Promise<unknown> {
  const most = limitSetting(variable, megabytes);
  const assertFits = (bytes: number): void => {
    if (bytes <= most * 2 ** 20) return;
    throw new TeamwrightError("too_large", `The request is larger than ${most} MB; send less, or raise ${variable}.`);
  };
  assertFits(Number(request.headers["content-length"] ?? 0));
  const chunks: Buffer[] = [];
  let [size, values] = [0, 0];
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    size += chunk.length;
    values += countValues(chunk);
    assertFits(size);
    if (values > MOST_VALUES) {
      const message = `The request has more than ${MOST_VALUES.toLocaleString("en")} values; send fewer.`;
      throw new TeamwrightError("too_large", message);
    }
    chunks.push(chunk);
  }
  return parseJsonBody(new TextDecoder().decode(Buffer.concat(chunks)));
}

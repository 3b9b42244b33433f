// A body that may be larger than the others, because it holds pictures and documents.

import type { IncomingMessage } from "node:http";
import { TeamwrightError } from "@/lib/base/errors";
import { maxJsonValues } from "@/lib/base/json-limits";
import { limitSetting } from "@/lib/base/limit-setting";
import { parseJsonBody } from "./request";

/** A size in MB, and the environment variable that changes it. */
export interface BodyLimit {
  variable: string;
  megabytes: number;
}

/** A long conversation has more values than an ordinary body may. */
const MOST_VALUES = 1_000_000;

export async function readLargeJson(request: IncomingMessage, { variable, megabytes }: BodyLimit): Promise<unknown> {
  const most = limitSetting(variable, megabytes);
  const assertFits = (bytes: number): void => {
    if (bytes <= most * 2 ** 20) return;
    throw new TeamwrightError("too_large", `The request is larger than ${most} MB; send less, or raise ${variable}.`);
  };
  assertFits(Number(request.headers["content-length"] ?? 0));
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    size += chunk.length;
    assertFits(size);
    chunks.push(chunk);
  }
  return parseJsonBody(new TextDecoder().decode(Buffer.concat(chunks)), Math.max(MOST_VALUES, maxJsonValues()));
}

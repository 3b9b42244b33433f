import { call } from "../api/call";
import { randomId } from "../api/random-id";

/**
 * Gives a `call` for starting runs. A request whose answer was lost may have been carried out, so until one succeeds, its
 * repeats have the same idempotency key. What the user allows in between does not make it another request.
 */
export function createCallOnce(): typeof call {
  let failed: { request: string; key: string } | undefined;
  return async (name, input, options = {}) => {
    const files = options.files?.map((file) => [file.name, file.size, file.lastModified]);
    const request = JSON.stringify([name, { ...input, allow: undefined }, files]);
    const key = failed?.request === request ? failed.key : randomId();
    const outcome = await call(name, input, { ...options, idempotencyKey: key });
    failed = outcome.error && { request, key };
    return outcome;
  };
}

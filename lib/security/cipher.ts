import { createCipheriv, createDecipheriv, hkdfSync, randomBytes } from "node:crypto";
import { join } from "node:path";
import { TeamwrightError } from "@/lib/base/errors";
import { readOrCreateRandom } from "./private-file";

const ALGORITHM = "aes-256-gcm";
const MIN_KEY_LENGTH = 32;

/** Encrypts stored secrets. A value can be decrypted only under the name that it was encrypted with. */
export class Cipher {
  private readonly key: Buffer;

  constructor(keyText: string) {
    this.key = Buffer.from(hkdfSync("sha256", keyText, "", "teamwright secrets", 32));
  }

  /** The key is `TEAMWRIGHT_SECRET_KEY`, else a file beside the database. */
  static forAppdir(appdir: string): Cipher {
    const given = process.env.TEAMWRIGHT_SECRET_KEY;
    if (given && given.length < MIN_KEY_LENGTH) {
      throw new TeamwrightError(
        "bad_request",
        `TEAMWRIGHT_SECRET_KEY is too short; use ${MIN_KEY_LENGTH} characters or more.`,
      );
    }
    return new Cipher(given || readOrCreateRandom(join(appdir, "secret.key")));
  }

  encrypt(name: string, value: string): string {
    const nonce = randomBytes(12);
    const cipher = createCipheriv(ALGORITHM, this.key, nonce).setAAD(Buffer.from(name));
    const body = Buffer.concat([cipher.update(value, "utf8"), cipher.final()]);
    return ["v1", ...[nonce, cipher.getAuthTag(), body].map((part) => part.toString("base64url"))].join(".");
  }

  /** Undefined when it was encrypted with another key. */
  decrypt(name: string, encrypted: string): string | undefined {
    const [, nonce, tag, body] = encrypted.split(".").map((part) => Buffer.from(part, "base64url"));
    if (!nonce || !tag || !body) return undefined;
    try {
      const decipher = createDecipheriv(ALGORITHM, this.key, nonce).setAAD(Buffer.from(name)).setAuthTag(tag);
      return Buffer.concat([decipher.update(body), decipher.final()]).toString();
    } catch {
      return undefined;
    }
  }
}

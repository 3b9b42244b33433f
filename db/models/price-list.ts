// The price list that the user fetched. It is kept among the uploads, under ids that no file's hash can be.
import type { Database } from "../database";
import { uploads } from "../schema/files";
import { conflictOn } from "../statements";
import { findUpload } from "../tools/uploads";

const IDS = { providers: "price-list", summary: "price-list-summary" };

/** Each part is JSON text. The summary is small, and tells whether the providers have changed. */
type Parts = Record<keyof typeof IDS, string>;

export async function findPriceList(database: Database, part: keyof Parts): Promise<string | undefined> {
  return (await findUpload(database, IDS[part]))?.toString();
}

export async function putPriceList(database: Database, parts: Parts): Promise<void> {
  await database.write(IDS.providers, async (transaction) => {
    for (const part of ["providers", "summary"] as const) {
      const bytes = Buffer.from(parts[part]);
      await transaction
        .insert(uploads)
        .values({ id: IDS[part], bytes })
        .onConflictDoUpdate({ target: conflictOn(uploads.id), set: { bytes } })
        .run();
    }
  });
}

import { createHash } from "node:crypto";
import { canonicalJson } from "@/lib/base/json/canonical";
import type { Gallery } from "@/lib/config/io/gallery";
import { typeOf } from "@/lib/config/registry";
import type { TeamService } from "./team-service";

export interface GalleryTeams {
  /** With those that an earlier import gave. */
  ids: string[];
  addedCount: number;
  notes: string[];
}

/** Imports a gallery's teams, or else its agents. One that is here from an earlier import is left as it is, edits and all. */
export async function importGalleryTeams({ parts }: Gallery, teams: TeamService): Promise<GalleryTeams> {
  const type = parts.some((part) => typeOf(part) === "team") ? "team" : "agent";
  const result: GalleryTeams = { ids: [], addedCount: 0, notes: [] };
  const copies = new Map<string, number>();
  for (const part of parts.filter((one) => typeOf(one) === type)) {
    const digest = createHash("sha256").update(canonicalJson(part)).digest("base64url");
    copies.set(digest, (copies.get(digest) ?? 0) + 1);
    const { id, isNew, notes } = await teams.importOnce(part, `gallery ${digest} ${copies.get(digest)}`);
    result.ids.push(id);
    result.addedCount += Number(isNew);
    result.notes.push(...notes);
  }
  const known = result.ids.length - result.addedCount;
  if (known) {
    const subject = known === 1 ? "1 team is here already, and was" : `${known} teams are here already, and were`;
    result.notes.push(`${subject} not added again; for a fresh copy, open the gallery in the Library.`);
  }
  return result;
}

"use server";

import { z } from "zod";
import { parse } from "@/lib/api/request";
import type { Outcome } from "@/lib/base/errors";
import type { ImportReport } from "@/lib/protocol/import-report";
import { studio } from "@/lib/studio/current";
import type { Listing } from "@/lib/studio/teams/views";
import { attempt } from "./attempt";

const text = z.string().trim().min(1);

export async function createApiKey(name: string): Promise<Outcome<string>> {
  return attempt(() => studio().apiKeys.create(parse(text.max(200), name)));
}

export async function revokeApiKey(id: string): Promise<Outcome<void>> {
  return attempt(() => studio().apiKeys.revoke(parse(text, id)));
}

export async function findListing(teamId: string): Promise<Outcome<Listing>> {
  return attempt(() => studio().directory.get(parse(text, teamId)));
}

export async function importFromHome(path: string): Promise<Outcome<ImportReport>> {
  return attempt(() => studio().imports.fromHome(parse(text, path)));
}

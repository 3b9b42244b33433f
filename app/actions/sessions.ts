"use server";

import { z } from "zod";
import type { Outcome } from "@/lib/config/errors";
import { studio } from "@/lib/studio/current";
import { parse } from "../parse";
import { attempt } from "./attempt";

const text = z.string();

export async function createSession(teamId: string): Promise<Outcome<string>> {
  return attempt(async () => (await studio().sessions.create(parse(text, teamId))).id);
}

export async function deleteSession(id: string): Promise<Outcome<void>> {
  return attempt(() => studio().sessions.delete(parse(text, id)));
}

"use server";

import { z } from "zod";
import { parse } from "@/lib/api/request";
import type { Outcome } from "@/lib/base/errors";
import { type Connection, connectionSchema } from "@/lib/config/connections/connection";
import { componentSchema } from "@/lib/config/fields";
import { studio } from "@/lib/studio/current";
import type { TeamView } from "@/lib/studio/views";
import { toTeamView } from "../views";
import { attempt } from "./attempt";

const text = z.string();

export async function createTeam(templateId: string, keepsScript = false): Promise<Outcome<string>> {
  return attempt(async () => {
    const options = { keepsScript: parse(z.boolean(), keepsScript) };
    return (await studio().teams.createFromTemplate(parse(text, templateId), options)).id;
  });
}

export async function duplicateTeam(id: string): Promise<Outcome<string>> {
  return attempt(async () => (await studio().teams.duplicate(parse(text, id))).id);
}

export async function loadTeam(id: string): Promise<Outcome<TeamView>> {
  return attempt(async () => toTeamView(await studio().teams.get(parse(text, id))));
}

/** The document travels as JSON text, which keeps any key as it is. Without a revision it overwrites. */
export async function saveTeam(id: string, json: string, revision?: number): Promise<Outcome<TeamView>> {
  return attempt(async () => {
    const change = {
      component: parse(componentSchema, JSON.parse(json)),
      revision: parse(z.int().optional(), revision),
    };
    const origin = revision === undefined ? "replaced" : "edited";
    return toTeamView(await studio().teams.save(parse(text, id), { ...change, origin, grant: "nothing" }));
  });
}

export async function connectModel(id: string, connection: Connection): Promise<Outcome<TeamView>> {
  return attempt(async () =>
    toTeamView(await studio().teams.connectModel(parse(text, id), parse(connectionSchema, connection))),
  );
}

export async function allowTeam(id: string, consentItemIds: string[]): Promise<Outcome<void>> {
  return attempt(() => studio().teams.allow(parse(text, id), parse(z.array(text), consentItemIds)));
}

export async function deleteTeam(id: string): Promise<Outcome<void>> {
  return attempt(() => studio().teams.delete(parse(text, id)));
}

export async function restoreTeam(id: string): Promise<Outcome<void>> {
  return attempt(() => studio().teams.restore(parse(text, id)));
}

export async function deleteTeamForGood(id: string): Promise<Outcome<void>> {
  return attempt(() => studio().sessions.eraseWithTeam(parse(text, id)));
}

export async function restoreVersion(id: string, revision: number): Promise<Outcome<TeamView>> {
  return attempt(async () =>
    toTeamView(await studio().teams.restoreVersion(parse(text, id), parse(z.int(), revision))),
  );
}

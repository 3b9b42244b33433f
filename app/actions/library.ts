"use server";

import { z } from "zod";
import { parse } from "@/lib/api/request";
import type { Outcome } from "@/lib/base/errors";
import { type Connection, connectionSchema } from "@/lib/config/connections/connection";
import { componentSchema } from "@/lib/config/fields";
import { partNameOf } from "@/lib/config/part-name";
import { studio } from "@/lib/studio/current";
import type { LibraryPart } from "@/lib/studio/library/views";
import { attempt } from "./attempt";

const text = z.string().trim().min(1);

export async function setSecret(name: string, value: string): Promise<Outcome<void>> {
  return attempt(() => studio().secrets.set(parse(text, name), parse(text, value)));
}

export async function deleteSecret(name: string): Promise<Outcome<void>> {
  return attempt(() => studio().secrets.delete(parse(text, name)));
}

export async function allowHost(host: string): Promise<Outcome<string>> {
  return attempt(() => studio().allowedHosts.add(parse(text, host)));
}

export async function forbidHost(host: string): Promise<Outcome<void>> {
  return attempt(() => studio().allowedHosts.remove(parse(text, host)));
}

const partName = text.max(200);
const partSchema = z.object({ id: text.optional(), teamId: text.optional(), name: partName, json: z.string() });

/** `json` is the component. With an `id` it replaces that part; `teamId` is the team that it is taken from. */
export async function savePart(part: z.input<typeof partSchema>): Promise<Outcome<LibraryPart>> {
  return attempt(async () => {
    const { library, teams } = studio();
    const { id, teamId, name, json } = parse(partSchema, part);
    const component = parse(componentSchema, JSON.parse(json));
    return library.save({ id, name, component: teamId ? await teams.forReuse(teamId, component) : component });
  });
}

export async function addModel(connection: Connection): Promise<Outcome<LibraryPart>> {
  return attempt(() => studio().library.connect(parse(connectionSchema, connection)));
}

export async function editModel(id: string, name: string, connection: Connection): Promise<Outcome<LibraryPart>> {
  return attempt(async () => {
    const { library } = studio();
    const component = await library.modelFor(parse(connectionSchema, connection));
    return library.save({ id: parse(text, id), name: parse(partName, name), component });
  });
}

export async function deletePart(id: string): Promise<Outcome<void>> {
  return attempt(() => studio().library.delete(parse(text, id)));
}

export async function saveGalleryPart(galleryId: string, index: number): Promise<Outcome<LibraryPart>> {
  return attempt(async () => {
    const component = await studio().galleries.part(parse(text, galleryId), parse(z.int(), index));
    return studio().library.save({ name: partNameOf(component), component });
  });
}

/** Gives the new team's id. */
export async function openGalleryTeam(galleryId: string, index: number): Promise<Outcome<string>> {
  return attempt(async () => {
    const component = await studio().galleries.part(parse(text, galleryId), parse(z.int(), index));
    return (await studio().teams.import(component, "nothing")).team.id;
  });
}

export async function deleteGallery(id: string): Promise<Outcome<void>> {
  return attempt(() => studio().galleries.delete(parse(text, id)));
}

"use server";

import { z } from "zod";
import type { Outcome } from "@/lib/config/errors";
import { studio } from "@/lib/studio/current";
import { parse } from "../parse";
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

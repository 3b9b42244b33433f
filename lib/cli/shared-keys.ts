import type { Command } from "commander";
import type { Studio } from "@/lib/studio/studio";

/** By variable, what follows on PostgreSQL when a process has its own, from its data folder. */
const WITHOUT = {
  TEAMWRIGHT_SECRET_KEY:
    "secrets that are saved here open nowhere but in this data folder, and runs here cannot open those saved elsewhere; give every process the same text of 32 characters or more",
  TEAMWRIGHT_TOKEN:
    "a browser that signs in here is turned away by a web process with another data folder; give every web process the same token",
};

/** A hook for before any command. */
export async function warnOfOwnKeys(_program: Command, command: Command): Promise<void> {
  const { databaseUri } = command.opts();
  if (!databaseUri || ["backup", "copy"].includes(command.name())) return;
  const { databaseAddress } = await import("@/lib/studio/locations");
  if (!databaseAddress("", databaseUri).url) return;
  for (const [name, consequence] of Object.entries(WITHOUT)) {
    const isNeeded = name !== "TEAMWRIGHT_TOKEN" || command.name() === "ui";
    if (isNeeded && !process.env[name]) console.error(`${name} is not set, so ${consequence}.`);
  }
}

/** A process that was given another key would otherwise show it only by failing its share of the runs. */
export async function warnOfLockedSecrets({ secrets }: Pick<Studio, "secrets">): Promise<void> {
  const locked = (await secrets.list()).filter(({ state }) => state === "locked").map(({ name }) => name);
  if (!locked.length) return;
  console.error(
    `These secrets were encrypted with another key, and do not open here: ${locked.join(", ")}. Give this process the TEAMWRIGHT_SECRET_KEY that encrypted them, or enter them again in the Library.`,
  );
}

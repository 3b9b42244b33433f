import type { Component } from "@/lib/config/component";
import type { CreateResult } from "@/lib/config/messages";
import { type DirectHandlers, directEffects } from "@/lib/runs/direct-effects";
import { World } from "@/lib/runs/world";
import { credentialsForRun } from "./credentials";
import { guardForRun } from "./guard";
import { knowledgeForRun } from "./knowledge";
import { RunFolder } from "./run-folder";
import type { Surroundings } from "./team";

interface Needs extends Pick<DirectHandlers, "askHuman" | "onNotice"> {
  appdir: string;
  trust: boolean;
  secrets?: Record<string, string> | undefined;
  onReply?(client: Component, reply: CreateResult): void;
}

/** The world of a team that runs with no server. The studio's database is opened only for what the team lacks. */
export async function openSurroundings(team: Component, { appdir, onReply, ...needs }: Needs): Promise<Surroundings> {
  const credentials = await credentialsForRun(team, { ...needs, appdir });
  const [folder, knowledge] = [new RunFolder(appdir, needs.onNotice), knowledgeForRun(appdir)];
  const world = new World({ credentials, workspace: folder.workspace, guard: guardForRun(appdir), knowledge });
  return {
    effectsFor(onMessage) {
      const effects = directEffects(world, { ...needs, onMessage, onFiles: (files) => folder.save(files) });
      return {
        ...effects,
        async callModel(call, signal) {
          const reply = await effects.callModel(call, signal);
          onReply?.(call.client, reply);
          return reply;
        },
      };
    },
    interrupt: () => folder.workspace.closeResources(),
    async close() {
      await Promise.all([folder.close(), knowledge.close()]);
    },
  };
}

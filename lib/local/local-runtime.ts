import { budgetOf } from "@/lib/config/budget";
import type { Component } from "@/lib/config/component";
import { BudgetTracker } from "@/lib/runtime/budget-tracker";
import { type BudgetHandlers, budgetedEffects } from "@/lib/runtime/budgeted-effects";
import { type DirectHandlers, directEffects } from "@/lib/runtime/direct-effects";
import { LiveEffects } from "@/lib/runtime/live-effects";
import type { Prices } from "@/lib/runtime/pricing";
import { OutboundGuard } from "@/lib/security/outbound/guard";
import { credentialsForRun } from "./credentials";
import { knowledgeForRun } from "./knowledge";
import { RunFolder } from "./run-folder";
import { signInsForRun } from "./sign-ins";
import { storedHosts, storedPrices } from "./stored";
import type { LocalRuntime } from "./team";

interface LocalRuntimeOptions extends Pick<DirectHandlers, "askHuman">, BudgetHandlers {
  appdir: string;
  trust: boolean;
  /** Of the team as the user wrote it, before its defaults were written out. */
  lacksLimit: boolean;
  secrets?: Record<string, string> | undefined;
}

/** The live effects of a team that runs with no server. The studio's database is opened only for what the team lacks. */
export async function openLocalRuntime(
  team: Component,
  { appdir, ...options }: LocalRuntimeOptions,
): Promise<LocalRuntime> {
  const credentials = await credentialsForRun(team, { ...options, appdir });
  const [folder, knowledge] = [new RunFolder(appdir, options.onNotice), knowledgeForRun(appdir)];
  const guard = new OutboundGuard({ environment: process.env, storedHosts: () => storedHosts(appdir) });
  const signIns = signInsForRun(appdir);
  const limits = { budget: budgetOf(team), lacksLimit: options.lacksLimit };
  const live = new LiveEffects({ team, credentials, workspace: folder.workspace, guard, knowledge, signIns });
  return {
    effectsFor(onMessage) {
      const effects = directEffects(live, { ...options, onMessage, onFiles: (files) => folder.save(files) });
      let prices: Promise<Prices> | undefined;
      return budgetedEffects(
        effects,
        new BudgetTracker({ ...limits, recorded: [], prices: () => (prices ??= storedPrices(appdir)) }),
        options,
      );
    },
    interrupt: () => folder.workspace.closeResources(),
    async close() {
      await Promise.all([folder.close(), knowledge.close()]);
      // Ending a session with a server takes its token.
      await signIns.close();
    },
  };
}

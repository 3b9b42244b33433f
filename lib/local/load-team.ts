import { fileURLToPath } from "node:url";
import pTimeout from "p-timeout";
import { TeamwrightError } from "@/lib/base/errors";
import { type JsonObject, omit } from "@/lib/base/json";
import { lacksLimit } from "@/lib/config/ceiling";
import type { Component } from "@/lib/config/component";
import { importComponent } from "@/lib/config/io/import";
import { readDocument } from "@/lib/config/io/read-document";
import { MAX_FILE_BYTES } from "@/lib/config/parse/limits";
import { typeOf } from "@/lib/config/registry";
import { assertRunnable } from "@/lib/config/validate/diagnostics";
import type { Plugin } from "@/lib/plugins/definition";
import { assertAnswers } from "@/lib/protocol/answers";
import type { Answer, Question } from "@/lib/protocol/run-events";
import { resolveAppdir } from "@/lib/studio/locations";
import { openLocalRuntime } from "./local-runtime";
import { readBytes } from "./read-bytes";
import { pinnedTeam } from "./stored";
import { Team } from "./team";

export interface LoadOptions {
  /** Values for the inputs that the team declares. A loaded state brings its own. */
  inputs?: JsonObject;
  /** Kinds of your own that the team uses. */
  plugins?: Pick<Plugin, "install">[];
  /** Lets the team run commands, install packages, read files and send your secrets to the addresses that it names. */
  trust?: boolean;
  /** Values for `${NAME}` references and default keys. They come before the environment. */
  secrets?: Record<string, string>;
  /** Answers a person's turn or a client-side tool with text, and an approval with true or false. */
  onInput?(
    request: Question & { agent: string },
    signal: AbortSignal,
  ): string | boolean | Answer | Promise<string | boolean | Answer>;
  /** Gets remarks such as a retry, or where a tool's file was saved. */
  onNotice?(text: string): void;
  /** Where work folders go, and where the studio's secrets and knowledge are found. `~/.teamwright`, unless given. */
  appdir?: string;
}

async function readSource(source: string | URL | object): Promise<Component> {
  const path = source instanceof URL ? fileURLToPath(source) : source;
  const value = typeof path === "string" ? readDocument(await readBytes(path, MAX_FILE_BYTES), path).value : path;
  const { component } = importComponent(value);
  if (typeOf(component) !== "model") return component;
  throw new TeamwrightError(
    "invalid_file",
    "This is a model, and not a team or an agent; make it an agent's model_client.",
  );
}

/** `source` is a JSON or YAML file, or the config itself. Throws if the team has errors or needs `trust`. */
export async function loadTeam(source: string | URL | object, options: LoadOptions = {}): Promise<Team> {
  const { plugins = [], trust = false, secrets, onInput, onNotice = () => {} } = options;
  for (const plugin of plugins) plugin.install();
  const component = await readSource(source);
  assertRunnable(component);
  const appdir = resolveAppdir(options.appdir);
  const team = await pinnedTeam(component, appdir);
  const runtime = await openLocalRuntime(team, {
    appdir,
    trust,
    lacksLimit: lacksLimit(component),
    secrets,
    onNotice,
    async askHuman({ agent, question, timeoutSeconds }, signal) {
      if (!onInput)
        throw new TeamwrightError(
          "run_failed",
          `${agent} needs an answer from a person; give loadTeam an onInput function.`,
        );
      const answer = await pTimeout(Promise.resolve(onInput({ ...question, agent }, signal)), {
        milliseconds: (timeoutSeconds ?? Number.POSITIVE_INFINITY) * 1000,
        fallback: (): Answer => ({ timedOut: true }),
        signal,
      });
      if (typeof answer === "object") {
        if (!answer.timedOut) assertAnswers(question, omit(answer, "timedOut"));
        return answer;
      }
      return typeof answer === "string" ? { content: answer } : { approve: answer };
    },
  });
  return new Team(team, runtime, { inputs: options.inputs });
}

// AutoGen Studio's one route for programs, with its answer's shape.
import { z } from "zod";
import { TeamwrightError } from "@/lib/base/errors";
import { textMessage } from "@/lib/protocol/messages";
import type { Studio } from "@/lib/studio/studio";
import { publicFailure } from "../http/request";
import { slowJson } from "../http/slow-json";
import { OneShotRun } from "../one-shot-run";
import { defineOperation } from "../operation";
import { taskResultSchema } from "../resources";

const answerSchema = z.object({
  message: z.string(),
  status: z.boolean(),
  warning: z
    .string()
    .optional()
    .describe("That a completed run gave no answer, or ended with a tool's error or at a graph's unmatched edges"),
  data: z.object({ task_result: taskResultSchema.nullable(), usage: z.string(), duration: z.number() }).nullable(),
});

async function chooseTeam(studio: Studio, name: string | undefined): Promise<string> {
  if (name !== undefined) return (await studio.directory.get(name)).id;
  const [only, ...others] = await studio.directory.list();
  if (only && !others.length) return only.id;
  throw new TeamwrightError(
    "bad_request",
    only
      ? "This studio has several teams; say which with ?team=NAME."
      : "This studio has no team; make or import one first.",
  );
}

function failed(error: unknown): z.input<typeof answerSchema> {
  const { code, message, field } = publicFailure(error);
  if (code === "queue_full" || field) throw error;
  return { message, status: false, data: null };
}

export const predict = defineOperation({
  summary:
    "Run a team once, as in AutoGen Studio, with its inputs in the query. A failure also has status 200, but for a wrong input or a full queue",
  permission: "runs.start",
  route: "GET /predict/:task{.+}",
  isServed: true,
  input: z.object({
    task: z.string(),
    team: z.string().optional().describe("The team's name, when there are several"),
  }),
  answer: answerSchema,
  async handle({ task, team }, context) {
    const request = context.request();
    // A link or an image on another site would otherwise start a run with the user's cookie.
    if (request.headers.get("sec-fetch-site")?.endsWith("-site") || request.method === "HEAD")
      throw new TeamwrightError("forbidden", "Only a direct GET starts a run; call this address from your program.");
    const started = performance.now();
    try {
      const teamId = await chooseTeam(context.studio, team);
      const values = Object.fromEntries(new URL(request.url).searchParams);
      const run = await OneShotRun.start({ teamId, values, message: textMessage("user", task) }, context);
      const answer = run.finish(request.signal).then(async ({ cut, caveat }) => {
        const data = { task_result: await run.result(), usage: "", duration: (performance.now() - started) / 1000 };
        return { message: cut?.message ?? "Task successfully completed", status: !cut, warning: caveat?.message, data };
      });
      return slowJson(answer.catch(failed));
    } catch (error) {
      return failed(error);
    }
  },
});

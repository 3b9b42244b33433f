// AutoGen Studio's one route for programs, with its answer's shape.
import { z } from "zod";
import { TeamwrightError } from "@/lib/base/errors";
import type { Studio } from "@/lib/studio/studio";
import { Errand, textMessage } from "./errand";
import { publicFailure } from "./request";
import { taskResultSchema } from "./resources";
import { defineRoute } from "./route";

const answerSchema = z.object({
  message: z.string(),
  status: z.boolean(),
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

export const predictRoute = defineRoute({
  method: "GET",
  path: "/predict/:task{.+}",
  name: "predict",
  summary: "Run a team once, as in AutoGen Studio. A failure also has status 200, but for a full queue",
  query: z.object({ team: z.string().optional().describe("The team's name, when there are several") }),
  answer: answerSchema,
  isServed: true,
  async handle({ studio, params, query, request }) {
    // A link or an image on another site would otherwise start a run with the user's cookie.
    if (request.headers.get("sec-fetch-site")?.endsWith("-site") || request.method === "HEAD")
      throw new TeamwrightError("forbidden", "Only a direct GET starts a run; call this address from your program.");
    const started = performance.now();
    try {
      const team = await studio.teams.get(await chooseTeam(studio, query.team));
      const errand = await Errand.start(studio, team, textMessage("user", params.task));
      for await (const _ of errand.follow(request.signal));
      const task_result = await studio.runs.result(await studio.runs.get(errand.runId));
      const data = { task_result, usage: "", duration: (performance.now() - started) / 1000 };
      return { message: "Task successfully completed", status: true, data };
    } catch (error) {
      const { code, message } = publicFailure(error);
      if (code === "queue_full") throw error;
      return { message, status: false, data: null };
    }
  },
});

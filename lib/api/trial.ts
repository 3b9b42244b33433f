import { z } from "zod";
import { jsonObjectSchema } from "@/lib/base/json-object-schema";
import type { TrialEvent } from "@/lib/studio/tools/views";
import { UNBUFFERED } from "./event-stream";
import { publicFailure } from "./request";
import { defineRoute } from "./route";

const NDJSON = "application/x-ndjson";

export const trialRoute = defineRoute({
  method: "POST",
  path: "/api/teams/:id/try",
  name: "tryPart",
  summary:
    "List a part's tools, call one, or give one agent a task. Each line of the answer is an event; leaving cancels",
  body: z.object({
    path: z.array(z.union([z.string(), z.int()])),
    call: z.object({ name: z.string(), arguments: jsonObjectSchema }).optional(),
    task: z.string().optional(),
  }),
  sends: [NDJSON],
  async handle({ studio, params, body: trial, request }) {
    await studio.teams.get(params.id);
    const left = new AbortController();
    const signal = AbortSignal.any([left.signal, request.signal]);
    const body = new ReadableStream<string>({
      async start(controller) {
        const send = (event: TrialEvent): unknown => signal.aborted || controller.enqueue(`${JSON.stringify(event)}\n`);
        try {
          await studio.trials.run(params.id, trial, { signal, send });
          send({ type: "ended" });
        } catch (error) {
          if (!signal.aborted) send({ type: "ended", error: publicFailure(error) });
        }
        if (!left.signal.aborted) controller.close();
      },
      cancel: () => left.abort(),
    });
    return new Response(body.pipeThrough(new TextEncoderStream()), {
      headers: { "content-type": NDJSON, ...UNBUFFERED },
    });
  },
});

import { z } from "zod";
import { jsonObjectSchema } from "@/lib/config/fields";
import { studio } from "@/lib/studio/current";
import type { TrialEvent } from "@/lib/studio/views/trials";
import { publicFailure } from "../../../../parse";
import { readBody, route } from "../../../http";

const trialSchema = z.object({
  path: z.array(z.union([z.string(), z.int()])),
  call: z.object({ name: z.string(), arguments: jsonObjectSchema }).optional(),
  task: z.string().optional(),
});

/** Answers with one JSON event to a line. Closing the connection cancels the trial. */
export const POST = route(async (request, id) => {
  const trial = await readBody(request, trialSchema);
  const { teams, trials } = studio();
  await teams.get(id);
  const left = new AbortController();
  const signal = AbortSignal.any([left.signal, request.signal]);
  const body = new ReadableStream<string>({
    async start(controller) {
      const send = (event: TrialEvent): unknown => signal.aborted || controller.enqueue(`${JSON.stringify(event)}\n`);
      try {
        await trials.run(id, trial, { signal, send });
        send({ type: "ended" });
      } catch (error) {
        if (!signal.aborted) send({ type: "ended", error: publicFailure(error) });
      }
      if (!left.signal.aborted) controller.close();
    },
    cancel: () => left.abort(),
  });
  return new Response(body.pipeThrough(new TextEncoderStream()), {
    headers: {
      "content-type": "application/x-ndjson",
      "cache-control": "no-cache, no-transform",
      "x-accel-buffering": "no",
    },
  });
});

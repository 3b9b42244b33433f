// What tools and their results need beside a run.
import { z } from "zod";
import type { Json } from "@/lib/base/json";
import { jsonObjectSchema } from "@/lib/base/json/object-schema";
import type { TrialEvent } from "@/lib/studio/tools/views";
import { fileResponse } from "../http/files";
import { publicFailure, readBytes } from "../http/request";
import { UNBUFFERED } from "../http/streamed-answer";
import { defineOperation } from "../operation";
import { idInput, noInput } from "../shapes";

const NDJSON = "application/x-ndjson";
const texts = z.array(z.string());

export const tryPart = defineOperation({
  summary:
    "List a part's tools, call one, or give one agent a task. Each line of the answer is an event; leaving cancels",
  permission: "teams.write",
  route: "POST /api/teams/:id/try",
  input: idInput.extend({
    path: z.array(z.union([z.string(), z.int()])),
    call: z.object({ name: z.string(), arguments: jsonObjectSchema }).optional(),
    task: z.string().optional(),
    inputs: jsonObjectSchema.optional(),
    agents: z.record(z.string(), z.string()).optional(),
    item: z.custom<Json>().optional(),
    unbound: z.boolean().optional(),
  }),
  sends: [NDJSON],
  async handle({ id, ...trial }, { studio, request }) {
    await studio.teams.get(id);
    const left = new AbortController();
    const signal = AbortSignal.any([left.signal, request().signal]);
    const body = new ReadableStream<string>({
      async start(controller) {
        const send = (event: TrialEvent): unknown => signal.aborted || controller.enqueue(`${JSON.stringify(event)}\n`);
        try {
          await studio.trials.run(id, trial, { signal, send });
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

export const uploadData = defineOperation({
  summary: "Store a CSV or SQLite file for a SQL tool",
  permission: "teams.write",
  route: "POST /api/uploads",
  status: 201,
  upload: "file",
  input: z.object({ name: z.string().max(300) }),
  answer: z.object({ reference: z.string(), notes: texts }),
  handle: async ({ name }, { studio, request }) => studio.uploads.store(name, await readBytes(request())),
});

export const describeSandbox = defineOperation({
  summary: "Which sandbox runs code here, and what it does and does not stop",
  permission: "library.read",
  route: "GET /api/sandbox",
  input: noInput,
  answer: z.object({
    kind: z.enum(["os", "pyodide"]),
    name: z.string(),
    reason: z.string().optional(),
    stops: texts,
    doesNotStop: texts,
    lacks: texts,
  }),
  handle: (_, { studio }) => studio.describeSandbox(),
});

export const fetchImage = defineOperation({
  summary: "A PNG, JPEG, GIF or WebP image, fetched through the outbound guard",
  permission: "sessions.read",
  // A POST, so that no link or image in a message can set it off.
  route: "POST /api/images",
  input: z.object({ url: z.string().max(8000) }),
  sends: ["image/*"],
  handle: async ({ url }, { studio }) => fileResponse("image", await studio.fetchImage(url)),
});

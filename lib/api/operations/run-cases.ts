// Add to test set: a case made of a session's conversation.
import { z } from "zod";
import { requirePermission } from "@/lib/auth/caller";
import { TeamwrightError } from "@/lib/base/errors";
import { checkSchema } from "@/lib/config/evals/checks";
import { type ListedCase, listedCaseSchema } from "@/lib/config/evals/evaluation";
import { caseOfRun } from "@/lib/studio/evals/case-from-session";
import { defineOperation } from "../operation";
import { idInput } from "../shapes";

const eventId = z.coerce.number<number>().int().positive().describe("The number of one of the run's messages");

export const getCaseOfRun = defineOperation({
  summary: "What a case made of the conversation up to a message would hold, and checks that may suit it",
  permission: "sessions.read",
  route: "GET /api/runs/:id/case",
  input: idInput.extend({ eventId }),
  answer: z.object({
    task: z.string().describe("Its start"),
    hasState: z.boolean(),
    earlierMessages: z.int().describe("A case that has no state starts from these"),
    inputs: z.int(),
    turns: z.int(),
    stubs: z.int(),
    approvals: z.int(),
    suggested: z.array(checkSchema),
    notes: z.array(z.string()).describe("What the case lacks of the session"),
  }),
  async handle(message, { studio }) {
    const { testCase, title, suggested, notes } = await caseOfRun(studio, message.id, message.eventId);
    const { state, history = [], inputs = {}, turns = [], stubs = [], approvals = [] } = testCase;
    return {
      task: title,
      hasState: state !== undefined,
      earlierMessages: history.length,
      inputs: Object.keys(inputs).length,
      turns: turns.length,
      stubs: stubs.length,
      approvals: approvals.length,
      suggested,
      notes,
    };
  },
});

export const addCaseOfRun = defineOperation({
  summary: "Add a case made of the conversation up to a message, with its state, inputs, tool results and approvals",
  permission: "evals.write",
  route: "POST /api/test-sets/:id/case-of-run",
  status: 201,
  isIdempotent: true,
  isSlow: true,
  input: idInput.extend({ runId: z.string(), eventId, checks: z.array(checkSchema).default([]) }),
  answer: listedCaseSchema,
  async handle(input, context) {
    const { studio, caller } = context;
    requirePermission(caller, "sessions.read");
    const { teamId, testCase } = await caseOfRun(studio, input.runId, input.eventId);
    if ((await studio.testSets.get(input.id)).teamId !== teamId)
      throw new TeamwrightError("bad_request", "This test set belongs to another team; choose one of the run's team.");
    const [added] = await studio.testSets.addCases(input.id, [{ ...testCase, checks: input.checks }], context);
    return added as ListedCase;
  },
});

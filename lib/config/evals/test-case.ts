import { z } from "zod";
import { jsonObjectSchema } from "@/lib/base/json/object-schema";
import { taskSchema } from "@/lib/protocol/messages";
import { checkSchema } from "./checks";

/** What a tool answers in place of being called. With `arguments`, only a call that has them gets it. */
export const stubSchema = z.strictObject({
  tool: z.string().min(1),
  arguments: jsonObjectSchema.optional(),
  result: z.string(),
  isError: z.boolean().optional(),
  /** It was taken from a real call. */
  isRecorded: z.boolean().optional(),
});

/** The answer to a request for approval. Without `tool`, it answers for every tool. */
export const approvalSchema = z.strictObject({
  tool: z.string().min(1).optional(),
  approve: z.boolean(),
  reason: z.string().optional(),
});

export const testCaseSchema = z.strictObject({
  task: taskSchema,
  /** The user's further messages. Each answers the team's next question, or else starts its next run. */
  turns: z.array(z.string()).optional(),
  /** What was said before the task, for a case that has no `state`. */
  history: z.array(z.strictObject({ role: z.enum(["system", "user", "assistant"]), content: z.string() })).optional(),
  /** The team's state before the task. */
  state: jsonObjectSchema.optional(),
  inputs: jsonObjectSchema.optional(),
  /** They are made on the last answer, and on the tool calls and totals of the whole conversation. */
  checks: z.array(checkSchema),
  stubs: z.array(stubSchema).optional(),
  approvals: z.array(approvalSchema).optional(),
  /** A model plays the user once `turns` are used up. The team never sees the goal. */
  simulatedUser: z.strictObject({ goal: z.string().min(1), maxTurns: z.int().positive().optional() }).optional(),
});

export type Stub = z.output<typeof stubSchema>;
export type Approval = z.output<typeof approvalSchema>;
export type TestCase = z.output<typeof testCaseSchema>;

export function needsJudge({ checks, simulatedUser }: Pick<TestCase, "checks" | "simulatedUser">): boolean {
  return simulatedUser !== undefined || checks.some(({ type }) => type === "rubric");
}

/** It keeps a run from acting on the world or waiting for an approval. The run pins it. */
export interface Protection {
  stubs?: Stub[] | undefined;
  approvals?: Approval[] | undefined;
  /** The tools that are really called, or all of them. */
  liveTools?: string[] | "all" | undefined;
}

export type { StubSource } from "@/lib/protocol/run-events";

// Test sets and evaluations as the operations take and give them.
import { z } from "zod";
import { budgetSchema } from "../budget";
import { testCaseSchema } from "./test-case";

export const MAX_CASES = 10_000;
export const MAX_REPEATS = 20;
export const MAX_TRIES = 100_000;

const time = z.iso.datetime();
const verdictSchema = z.enum(["pass", "fail", "error"]);

export const testSetSchema = z.object({ id: z.string(), teamId: z.string(), name: z.string(), caseCount: z.int() });

/** A case's state is large, so it is read apart. */
export const listedCaseSchema = z.object({
  id: z.string(),
  case: testCaseSchema.omit({ state: true }),
  hasState: z.boolean(),
});

export const deletedCaseSchema = z.object({
  id: z.string().regex(/^\w{1,64}$/),
  position: z.int32().positive(),
  case: testCaseSchema,
});

const { task, checks, turns, history, state, inputs, stubs, approvals, simulatedUser } = testCaseSchema.shape;

/** Some fields of a case. Null removes one. */
export const caseChangesSchema = z.strictObject({
  task: task.optional(),
  checks: checks.optional(),
  turns: turns.nullable(),
  history: history.nullable(),
  state: state.nullable(),
  inputs: inputs.nullable(),
  stubs: stubs.nullable(),
  approvals: approvals.nullable(),
  simulatedUser: simulatedUser.nullable(),
});

export const versionChoiceSchema = z.strictObject({
  revision: z.int().optional().describe("A saved version. Without it, the draft"),
  modelId: z.string().optional().describe("A Library model that takes the place of the team's own"),
});

export const evaluationRequestSchema = z.object({
  versions: z
    .array(versionChoiceSchema)
    .min(1)
    .max(2)
    .default([{}])
    .describe("Of two, the first is the baseline, and better and worse are said of the second"),
  repeats: z.int().min(1).max(MAX_REPEATS).default(1),
  judgeModelId: z
    .string()
    .optional()
    .describe("The Library model that judges rubrics and plays simulated users. Without it, the team's own model does"),
  liveTools: z
    .union([z.array(z.string()), z.literal("all")])
    .default([])
    .describe("The tools that are really called, although they may act on the world"),
  budget: z
    .strictObject({ max_cost_usd: budgetSchema.shape.max_cost_usd, max_tokens: budgetSchema.shape.max_tokens })
    .optional()
    .describe("For all tries together, with their judges and simulated users"),
});

const versionSchema = z.object({
  label: z.string(),
  revision: z.int(),
  modelId: z.string().optional(),
  models: z.array(z.string()),
  isScripted: z.boolean(),
});

export const progressSchema = z.object({
  id: z.string(),
  status: z.enum(["running", "stopping", "completed", "stopped"]),
  stopReason: z.string().nullable().describe("Why some tries were not run"),
  finishedTries: z.int(),
  totalTries: z.int(),
  tokens: z.number().describe("With judges and simulated users"),
  cost: z.number().describe("US dollars, for the calls whose price is known"),
  unpricedCalls: z.int(),
});

export const listedEvaluationSchema = progressSchema.extend({
  teamId: z.string(),
  setId: z.string().nullable().describe("The set may have been changed or deleted since"),
  setName: z.string(),
  caseCount: z.int(),
  repeats: z.int(),
  versions: z.array(versionSchema.extend({ passed: z.int() })),
  createdAt: time,
  endedAt: time.nullable(),
});

export const ROW_FILTERS = ["all", "worse", "better", "failing", "errors"] as const;

export const evaluationSchema = listedEvaluationSchema.extend({
  request: evaluationRequestSchema.describe("Send it again to run the set again"),
  versions: z.array(
    versionSchema.extend({
      cases: z.int().describe("The cases of which every try has ended. The other figures count only these"),
      passed: z.int(),
      errors: z.int(),
      passRate: z.number(),
      interval: z.tuple([z.number(), z.number()]).describe("The 95% Wilson interval"),
      costPerTry: z.number().nullable().describe("Null if no price is known"),
      secondsPerTry: z.number().nullable(),
    }),
  ),
  comparison: z.object({ better: z.int(), worse: z.int(), pValue: z.number() }).nullable(),
  headline: z.string(),
  sentence: z.string(),
  isPartial: z.boolean().describe("Some tries have not been run. They are neither passes nor failures"),
  counts: z.record(z.enum(ROW_FILTERS), z.int()).describe("How many rows each filter has"),
  overruledTries: z.int(),
  stubbedTools: z.array(z.object({ name: z.string(), source: z.enum(["stub", "recorded", "placeholder"]) })),
});

export const resultRowSchema = z.object({
  number: z.int().describe("The case's place in the evaluation, from 0"),
  task: z.string().describe("Its start"),
  expected: z.string().describe("The start of its checks, in words"),
  verdicts: z.array(z.array(verdictSchema.nullable())).describe("By version and repeat. Null has not been run"),
  change: z.enum(["better", "worse"]).nullable(),
});

export const overrulingSchema = z.object({
  verdict: z.enum(["pass", "fail"]),
  note: z.string().optional(),
  by: z.string().describe("The caller"),
  at: time,
});

export const trySchema = z.object({
  caseId: z.string().nullable().describe("The case in its set, which may have been changed or deleted since"),
  case: listedCaseSchema.shape.case.describe("As it was when the evaluation began"),
  verdict: verdictSchema.nullable().describe("What counts: the overruling, or else the result. Null has not been run"),
  result: z
    .object({
      verdict: verdictSchema,
      error: z.string().optional(),
      checks: z.array(z.object({ verdict: verdictSchema, reason: z.string() })),
      answer: z.string(),
      stubbedTools: evaluationSchema.shape.stubbedTools,
      refusedTools: z.array(z.string()).optional().describe("The tools with a call that was not approved"),
      tokens: z.int(),
      cost: z.number().optional(),
      seconds: z.number(),
    })
    .nullable(),
  overruling: overrulingSchema.nullable(),
  runs: z
    .array(z.object({ id: z.string(), sessionId: z.string(), key: z.string(), role: z.enum(["team", "agent"]) }))
    .describe("In order. Those of the team share a session. An agent is a judge, a simulated user or a function check"),
});

export const estimateSchema = z.object({
  caseCount: z.int(),
  totalTries: z.int(),
  cost: z.number().nullable().describe("US dollars. Null if it is unknown"),
  tokens: z.number().nullable(),
  basis: z.string().describe("What the estimate rests on, or why there is none"),
  isScripted: z.boolean(),
  tools: z
    .array(z.object({ name: z.string(), label: z.string(), canBeLive: z.boolean(), isLive: z.boolean() }))
    .describe("Those that may act on the world. One that is not live will be stubbed"),
  missingInputs: z.array(z.object({ name: z.string(), cases: z.int() })).describe("Those cases will be errors"),
  needsJudge: z.boolean().describe("Some case has a rubric or a simulated user"),
  ownJudge: z.string().nullable().describe("The team's model that judges if none is chosen"),
  problems: z.array(z.string()).describe("What keeps it from starting, apart from consent"),
});

export type TestSet = z.output<typeof testSetSchema>;
export type ListedCase = z.output<typeof listedCaseSchema>;
export type DeletedCase = z.output<typeof deletedCaseSchema>;
export type CaseChanges = z.output<typeof caseChangesSchema>;
export type VersionChoice = z.output<typeof versionChoiceSchema>;
export type EvaluationRequest = z.output<typeof evaluationRequestSchema>;
export type EvaluatedVersion = z.output<typeof versionSchema>;
export type EvaluationProgress = z.output<typeof progressSchema>;
export type ListedEvaluation = z.output<typeof listedEvaluationSchema>;
export type Evaluation = z.output<typeof evaluationSchema>;
export type RowFilter = (typeof ROW_FILTERS)[number];
export type RowRange = { filter: RowFilter; order?: "cases" | "changes"; offset: number; limit: number };
export type ResultRow = z.output<typeof resultRowSchema>;
export type Overruling = z.output<typeof overrulingSchema>;
export type TryDetails = z.output<typeof trySchema>;
export type Estimate = z.output<typeof estimateSchema>;

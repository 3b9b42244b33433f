// Proofs of a fix and searches for the wrong step, as the operations take and give them.
import { z } from "zod";
import { componentSchema } from "../fields";
import { checkSchema } from "./checks";
import { evaluationRequestSchema, MAX_REPEATS, progressSchema } from "./evaluation";

export const DEFAULT_FORKS = 5;
export const MAX_SEARCH_POINTS = 12;
export const MAX_FORKED_RUNS = 20;

export const MESSAGE_IS_NO_EDIT =
  "An edited message belongs to this one conversation, so it cannot be applied to the team. Prove a change to the agent that makes it behave so.";

const stepNumber = z.int().nonnegative();

export const stepSchema = z.object({
  run: z.int().describe("The place of its run in the conversation"),
  eventId: z.int().describe("A fork at this event keeps the step"),
  start: z.union([z.string(), z.int()]).describe("Its message's id, or the event at which its call began"),
  agent: z.string(),
  kind: z.enum(["user", "message", "handoff", "tool"]),
  text: z.string().describe("Its start"),
  rest: z.object({ tokens: z.number(), cost: z.number().nullable() }).describe("What the later steps took"),
});

export const symptomSchema = z.object({
  kind: z.enum(["repeated", "cannot_stop"]),
  text: z.string(),
  steps: z.array(stepNumber),
});

export const subjectSchema = z.object({
  id: z.string().describe("The conversation is that of this run's session, up to this run's end"),
  checks: z.array(checkSchema).max(100).optional().describe("Without them, those of the case that the run is a try of"),
});

export const diagnosisSchema = z.object({
  runIds: z.array(z.string()),
  steps: z.array(stepSchema).describe("A step's number is its place here, so the first task is step 0"),
  symptoms: z.array(symptomSchema),
  mistake: z
    .object({ step: stepNumber, check: z.string() })
    .nullable()
    .describe("The first step that fails a check whatever follows it, as a forbidden call does"),
  isJudged: z.boolean().describe("The case has a rubric or a simulated user"),
  needsJudge: z.boolean().describe("No evaluation has chosen a model for that"),
  ownJudge: z.string().nullable().describe("The team's model that judges if none is chosen"),
  isScripted: z.boolean(),
});

export const changeSchema = z.discriminatedUnion("type", [
  z.strictObject({
    type: z.literal("agents"),
    edits: z
      .array(
        z.strictObject({
          agent: z.string().describe("Its name, or its path in the team"),
          instructions: z.string().optional(),
          model: componentSchema.optional(),
        }),
      )
      .min(1)
      .max(100),
  }),
  z.strictObject({ type: z.literal("message"), content: z.string() }),
  z.strictObject({ type: z.literal("draft") }),
]);

const forksSchema = subjectSchema.extend({
  repeats: z.int().min(1).max(MAX_REPEATS).default(DEFAULT_FORKS),
  judgeModelId: evaluationRequestSchema.shape.judgeModelId,
  budget: evaluationRequestSchema.shape.budget,
});

export const proofRequestSchema = forksSchema.extend({
  step: stepNumber.describe("The step that is taken again, or whose message is edited"),
  change: changeSchema,
});

export const searchRequestSchema = forksSchema.extend({
  from: stepNumber.optional().describe("The first step after which to fork"),
  to: stepNumber.optional().describe("The last"),
});

const differenceSchema = z.object({
  text: z.string(),
  words: z.object({ before: z.string(), after: z.string() }).optional(),
});

const groupSchema = z.object({
  after: stepNumber.describe("The last step that these forks keep"),
  label: z.string().describe("That step, in a few words"),
  forks: z.array(
    z.object({
      verdict: z.enum(["pass", "fail", "error"]).nullable().describe("Null has not been run"),
      reason: z.string().nullable().describe("Why it did not pass"),
      sessionId: z.string().nullable(),
    }),
  ),
});

export const proofSchema = progressSchema.extend({
  kind: z.enum(["proof", "search"]),
  teamId: z.string(),
  runId: z.string(),
  checks: z.array(checkSchema),
  isScripted: z.boolean(),
  groups: z.array(groupSchema).describe("Of a proof: without the change, and with it. Of a search: one for each point"),
  headline: z.string(),
  sentence: z.string(),
  fix: z
    .object({
      step: stepNumber,
      change: changeSchema,
      differences: z.array(differenceSchema),
      applied: z.object({ revision: z.int(), previousRevision: z.int() }).nullable(),
    })
    .nullable(),
  found: z
    .object({ first: stepNumber, last: stepNumber })
    .nullable()
    .describe("The step that a search names. It is a range if steps within it were not forked"),
});

export type Step = z.output<typeof stepSchema>;
export type Symptom = z.output<typeof symptomSchema>;
export type Subject = z.output<typeof subjectSchema>;
export type Diagnosis = z.output<typeof diagnosisSchema>;
export type Change = z.output<typeof changeSchema>;
export type ProofRequest = z.output<typeof proofRequestSchema>;
export type SearchRequest = z.output<typeof searchRequestSchema>;
export type ForkGroup = z.output<typeof groupSchema>;
export type Proof = z.output<typeof proofSchema>;
export type Fix = NonNullable<Proof["fix"]>;

import { z } from "zod";
import {
  estimateSchema,
  evaluationRequestSchema,
  evaluationSchema,
  listedEvaluationSchema,
  MAX_CASES,
  progressSchema,
  ROW_FILTERS,
  resultRowSchema,
  trySchema,
} from "@/lib/config/evals/evaluation";
import { downloadHeaders } from "../http/files";
import { download } from "../http/shared-body";
import { defineOperation } from "../operation";
import { allowSchema } from "../resources";
import { idAnswer, idInput, pageInput, pageOf, pageSchema } from "../shapes";

const index = z.coerce.number<number>().int().min(0);
const setInput = evaluationRequestSchema.extend(idInput.shape);
const tryInput = idInput.extend({ case: index, version: index, repeat: index });

export const getEstimate = defineOperation({
  summary: "What running a test set would cost, which tools would be stubbed, and what it lacks. Nothing is run",
  permission: "evals.read",
  route: "POST /api/test-sets/:id/estimate",
  isSlow: true,
  input: setInput,
  answer: estimateSchema.extend({ review: z.array(z.unknown()).describe("What it would do without consent") }),
  handle: ({ id, ...request }, { studio, caller }) => studio.evaluations.estimate(id, request, caller),
});

export const startEvaluation = defineOperation({
  summary: "Run a test set on one version of its team, or on two",
  permission: "evals.run",
  route: "POST /api/test-sets/:id/evaluations",
  status: 201,
  isIdempotent: true,
  isSlow: true,
  input: setInput.extend({ allow: allowSchema }),
  answer: progressSchema,
  handle: ({ id, ...request }, context) => context.studio.evaluations.runSet(id, request, context),
});

export const listEvaluations = defineOperation({
  summary: "A team's evaluations, newest first",
  permission: "evals.read",
  route: "GET /api/teams/:id/evaluations",
  input: pageInput.extend(idInput.shape),
  answer: pageSchema(listedEvaluationSchema),
  handle: ({ id, ...paging }, { studio }) => studio.evaluations.list(id, pageOf(paging)),
});

export const getEvaluation = defineOperation({
  summary: "An evaluation's pass rates, cost and time, and the comparison of its versions",
  permission: "evals.read",
  route: "GET /api/evaluations/:id",
  input: idInput,
  answer: evaluationSchema,
  handle: ({ id }, { studio }) => studio.evaluations.get(id),
});

export const getEvaluationProgress = defineOperation({
  summary: "How far an evaluation has come. It is cheap to poll",
  permission: "evals.read",
  route: "GET /api/evaluations/:id/progress",
  input: idInput,
  answer: progressSchema,
  handle: ({ id }, { studio }) => studio.evaluations.progress(id),
});

export const listResultRows = defineOperation({
  summary: "An evaluation's cases, each with the verdicts of its tries",
  permission: "evals.read",
  route: "GET /api/evaluations/:id/cases",
  input: idInput.extend({
    filter: z.enum(ROW_FILTERS).default("all").describe("`failing` has a failed try in the last version"),
    order: z.enum(["cases", "changes"]).default("cases").describe("`changes` begins with worse, better and failing"),
    offset: index.default(0),
    limit: index.min(1).max(MAX_CASES).default(200),
  }),
  answer: z.object({ items: z.array(resultRowSchema), total: z.int().describe("How many pass the filter") }),
  handle: ({ id, ...range }, { studio }) => studio.evaluations.rows(id, range),
});

export const getTry = defineOperation({
  summary: "One try, with its checks and its runs. The three numbers count from 0",
  permission: "evals.read",
  route: "GET /api/evaluations/:id/tries/:case/:version/:repeat",
  input: tryInput,
  answer: trySchema,
  handle: ({ id, ...place }, { studio }) => studio.evaluations.getTry(id, place),
});

export const overruleTry = defineOperation({
  summary: "Overrule a try's verdict. The original is kept",
  permission: "evals.write",
  route: "PATCH /api/evaluations/:id/tries/:case/:version/:repeat",
  input: tryInput.extend({
    verdict: z.enum(["pass", "fail"]).nullable().describe("Null takes the overruling back"),
    note: z.string().max(2000).optional(),
  }),
  answer: trySchema,
  handle: ({ id, verdict, note, ...place }, { studio, caller }) =>
    studio.evaluations.overrule(id, place, verdict && { verdict, note, by: caller.id }),
});

export const exportEvaluation = defineOperation({
  summary: "An evaluation's report, as one HTML file, as CSV or as JUnit",
  permission: "evals.read",
  route: "GET /api/evaluations/:id/report",
  input: idInput.extend({ format: z.enum(["html", "csv", "junit"]).default("html") }),
  sends: ["text/html", "text/csv", "application/xml"],
  async handle({ id, format }, { studio }) {
    const { name, mediaType, text } = await studio.evaluations.report(id, format);
    return download(text, downloadHeaders(name, mediaType));
  },
});

export const stopEvaluation = defineOperation({
  summary: "Stop an evaluation. The tries that have ended stay",
  permission: "evals.run",
  route: "POST /api/evaluations/:id/stop",
  input: idInput,
  answer: progressSchema,
  handle: ({ id }, { studio }) => studio.evaluations.stop(id),
});

export const deleteEvaluation = defineOperation({
  summary: "Delete an evaluation, with the sessions of its tries",
  permission: "evals.write",
  route: "DELETE /api/evaluations/:id",
  input: idInput,
  answer: idAnswer,
  async handle({ id }, { studio }) {
    await studio.evaluations.delete(id);
    return { id };
  },
});

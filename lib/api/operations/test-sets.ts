import { z } from "zod";
import { TeamwrightError } from "@/lib/base/errors";
import type { CaseFile } from "@/lib/config/evals/case-file";
import {
  caseChangesSchema,
  deletedCaseSchema,
  listedCaseSchema,
  MAX_CASES,
  testSetSchema,
} from "@/lib/config/evals/evaluation";
import { testCaseSchema } from "@/lib/config/evals/test-case";
import { inputsSchemaOf } from "@/lib/config/inputs";
import { MAX_CASE_FILE_BYTES } from "@/lib/evals/files/limits";
import { downloadHeaders, isForm } from "../http/files";
import { readBytes } from "../http/request";
import { download } from "../http/shared-body";
import { type Context, defineOperation } from "../operation";
import { idAnswer, idInput, nonEmpty, onePage, pageInput, pageOf, pageSchema, wholeList } from "../shapes";

const name = nonEmpty.max(200).meta({ title: "Name" });
const caseInput = idInput.extend({ caseId: z.string() });
const fileInput = idInput.extend({
  name: z.string().max(300).default("The pasted text").describe("The file's name. Pasted rows have none"),
});

const CASES_SHOWN = 20;
const PROBLEMS_SHOWN = 100;

const readingSchema = z.object({
  caseCount: z.int(),
  cases: z.array(testCaseSchema).describe(`The first ${CASES_SHOWN}`),
  columns: z.array(z.object({ name: z.string(), readAs: z.string().nullable().describe("Null if it was ignored") })),
  problemCount: z.int(),
  leftOutCount: z.int().describe("The rows that gave no case"),
  problems: z
    .array(z.object({ row: z.int(), message: z.string(), isLeftOut: z.boolean() }))
    .describe(`The first ${PROBLEMS_SHOWN}`),
  notes: z.array(z.string()),
});

function readingOf({ cases, columns, problems, notes }: CaseFile): z.output<typeof readingSchema> {
  return {
    caseCount: cases.length,
    cases: cases.slice(0, CASES_SHOWN),
    columns,
    problemCount: problems.length,
    leftOutCount: problems.filter(({ isLeftOut }) => isLeftOut).length,
    problems: problems.slice(0, PROBLEMS_SHOWN),
    notes,
  };
}

async function readFile(teamId: string, fileName: string, { studio, request }: Context): Promise<CaseFile> {
  // A form's own lines would be read as rows.
  if (isForm(request()))
    throw new TeamwrightError("bad_request", "The body is a form; send the file itself, as curl's --data-binary does.");
  const { component } = await studio.teams.get(teamId);
  const { readCases } = await import("@/lib/evals/files/read-cases");
  return readCases(await readBytes(request(), MAX_CASE_FILE_BYTES), fileName, inputsSchemaOf(component));
}

export const listTestSets = defineOperation({
  summary: "A team's test sets, oldest first",
  permission: "evals.read",
  route: "GET /api/teams/:id/test-sets",
  input: idInput,
  answer: wholeList(testSetSchema),
  handle: async ({ id }, { studio }) => onePage(await studio.testSets.list(id)),
});

export const createTestSet = defineOperation({
  summary: "Give a team an empty test set",
  permission: "evals.write",
  route: "POST /api/teams/:id/test-sets",
  status: 201,
  isIdempotent: true,
  input: idInput.extend({ name }),
  answer: testSetSchema,
  handle: (set, context) => context.studio.testSets.create(set.id, set.name, context),
});

export const getTestSet = defineOperation({
  summary: "A test set, without its cases",
  permission: "evals.read",
  route: "GET /api/test-sets/:id",
  input: idInput,
  answer: testSetSchema,
  handle: ({ id }, { studio }) => studio.testSets.get(id),
});

export const renameTestSet = defineOperation({
  summary: "Rename a test set",
  permission: "evals.write",
  route: "PATCH /api/test-sets/:id",
  input: idInput.extend({ name }),
  answer: testSetSchema,
  handle: (set, { studio }) => studio.testSets.rename(set.id, set.name),
});

export const deleteTestSet = defineOperation({
  summary: "Delete a test set. Its evaluations stay",
  permission: "evals.write",
  route: "DELETE /api/test-sets/:id",
  isSlow: true,
  input: idInput,
  answer: idAnswer,
  async handle({ id }, { studio }) {
    await studio.testSets.delete(id);
    return { id };
  },
});

export const listCases = defineOperation({
  summary: "A test set's cases, in order and without their states",
  permission: "evals.read",
  route: "GET /api/test-sets/:id/cases",
  input: pageInput.extend({ ...idInput.shape, limit: z.coerce.number<number>().int().min(1).max(1000).default(200) }),
  answer: pageSchema(listedCaseSchema),
  handle: ({ id, ...paging }, { studio }) => studio.testSets.cases(id, pageOf(paging)),
});

export const addCases = defineOperation({
  summary: "Add cases at the end of a test set, all or none",
  permission: "evals.write",
  route: "POST /api/test-sets/:id/cases",
  status: 201,
  isIdempotent: true,
  input: idInput.extend({ cases: z.array(testCaseSchema).min(1).max(MAX_CASES) }),
  answer: wholeList(listedCaseSchema),
  handle: async ({ id, cases }, context) => onePage(await context.studio.testSets.addCases(id, cases, context)),
});

export const getCase = defineOperation({
  summary: "One case, with its state",
  permission: "evals.read",
  route: "GET /api/test-sets/:id/cases/:caseId",
  input: caseInput,
  answer: testCaseSchema,
  handle: ({ id, caseId }, { studio }) => studio.testSets.getCase(id, caseId),
});

export const changeCase = defineOperation({
  summary: "Change some fields of a case",
  permission: "evals.write",
  route: "PATCH /api/test-sets/:id/cases/:caseId",
  input: caseInput.extend({
    changes: caseChangesSchema.describe("Null removes a field"),
    base: caseChangesSchema
      .optional()
      .describe("Those fields as they were before the edit. If one has been changed since, the answer is 409"),
  }),
  answer: listedCaseSchema,
  handle: ({ id, caseId, ...edit }, context) =>
    context.studio.testSets.changeCase({ setId: id, id: caseId }, edit, context),
});

export const deleteCases = defineOperation({
  summary: "Delete cases of a test set",
  permission: "evals.write",
  route: "POST /api/test-sets/:id/delete-cases",
  input: idInput.extend({ caseIds: z.array(z.string()).max(MAX_CASES) }),
  answer: z.object({ deleted: z.array(deletedCaseSchema) }),
  handle: async ({ id, caseIds }, { studio }) => ({ deleted: await studio.testSets.deleteCases(id, caseIds) }),
});

export const restoreCases = defineOperation({
  summary: "Put deleted cases back in their places",
  permission: "evals.write",
  route: "POST /api/test-sets/:id/restore-cases",
  input: idInput.extend({ cases: z.array(deletedCaseSchema).max(MAX_CASES).describe("As their deletion gave them") }),
  answer: wholeList(listedCaseSchema),
  handle: async ({ id, cases }, context) => onePage(await context.studio.testSets.restoreCases(id, cases, context)),
});

export const previewCases = defineOperation({
  summary: "How a file or pasted rows would be read as cases of a team. Nothing is stored",
  permission: "evals.write",
  route: "POST /api/teams/:id/test-sets/preview",
  upload: "file",
  input: fileInput,
  answer: readingSchema,
  handle: async (file, context) => readingOf(await readFile(file.id, file.name, context)),
});

export const importCases = defineOperation({
  summary: "Add the cases of a file or of pasted rows to a test set",
  permission: "evals.write",
  route: "POST /api/test-sets/:id/import",
  status: 201,
  isIdempotent: true,
  upload: "file",
  input: fileInput,
  answer: readingSchema,
  async handle({ id, name: fileName }, context) {
    const { testSets } = context.studio;
    const file = await readFile((await testSets.get(id)).teamId, fileName, context);
    await testSets.addCases(id, file.cases, context, { isFromFile: true });
    return readingOf(file);
  },
});

export const exportTestSet = defineOperation({
  summary: "A test set as a file that can be imported again",
  permission: "evals.read",
  route: "GET /api/test-sets/:id/export",
  input: idInput.extend({ format: z.enum(["csv", "jsonl"]).default("csv") }),
  sends: ["text/csv", "application/jsonl"],
  async handle({ id, format }, { studio }) {
    const set = await studio.testSets.get(id);
    const cases = await studio.testSets.allCases(id);
    const { casesToCsv, casesToJsonl } = await import("@/lib/evals/files/write-cases");
    const fileName = `${set.name}.${format}`;
    if (format === "jsonl") return download(casesToJsonl(cases), downloadHeaders(fileName, "application/jsonl"));
    const { component } = await studio.teams.get(set.teamId);
    return download(
      await casesToCsv(cases, inputsSchemaOf(component)),
      downloadHeaders(fileName, "text/csv; charset=utf-8"),
    );
  },
});

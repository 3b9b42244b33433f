// A proof and a search are evaluations, so those routes stop and delete them.
import { z } from "zod";
import { listProofIds } from "@/db/evals/proofs";
import { requirePermission } from "@/lib/auth/caller";
import { progressSchema } from "@/lib/config/evals/evaluation";
import {
  diagnosisSchema,
  proofRequestSchema,
  proofSchema,
  searchRequestSchema,
  subjectSchema,
} from "@/lib/config/evals/proof";
import { defineOperation } from "../operation";
import { allowSchema } from "../resources";
import { idInput, pageInput, pageOf, pageSchema } from "../shapes";

const proofs = () => import("@/lib/studio/evals/proofs");

export const getDiagnosis = defineOperation({
  summary: "The steps of a conversation up to a run's end, and the symptoms that they show. Nothing is run",
  permission: "sessions.read",
  route: "POST /api/runs/:id/diagnosis",
  isSlow: true,
  input: subjectSchema,
  answer: diagnosisSchema,
  async handle(subject, { studio, caller }) {
    requirePermission(caller, "evals.read");
    const { diagnose, readConversation } = await proofs();
    return diagnose(await readConversation(studio, subject));
  },
});

export const getStepText = defineOperation({
  summary: "The text that an edit of a step replaces",
  permission: "sessions.read",
  input: idInput.extend({ step: z.int() }),
  async handle({ id, step }, { studio }) {
    const { textOfStep, readConversation } = await proofs();
    return { text: textOfStep(await readConversation(studio, { id }), step) };
  },
});

export const startProof = defineOperation({
  summary: "Fork a conversation at one step, several times with a change and as often without, and check each fork",
  permission: "evals.run",
  route: "POST /api/runs/:id/proofs",
  status: 201,
  isIdempotent: true,
  isSlow: true,
  input: proofRequestSchema.extend({ allow: allowSchema }),
  answer: progressSchema,
  async handle({ allow, ...asked }, { studio, ...requester }) {
    requirePermission(requester.caller, "sessions.read");
    const { draftProof } = await proofs();
    const draft = () => draftProof(studio, asked, { ...requester, allow });
    return studio.evaluations.start({ asked, allow, draft }, requester);
  },
});

export const startSearch = defineOperation({
  summary: "Fork a conversation after each of its steps, to find the one at which it went wrong",
  permission: "evals.run",
  route: "POST /api/runs/:id/searches",
  status: 201,
  isIdempotent: true,
  isSlow: true,
  input: searchRequestSchema.extend({ allow: allowSchema }),
  answer: progressSchema,
  async handle({ allow, ...asked }, { studio, ...requester }) {
    requirePermission(requester.caller, "sessions.read");
    const { draftSearch } = await proofs();
    const draft = () => draftSearch(studio, asked, requester);
    return studio.evaluations.start({ asked, allow, draft }, requester);
  },
});

export const getProof = defineOperation({
  summary: "A proof or a search, with the verdict of each fork",
  permission: "evals.read",
  route: "GET /api/proofs/:id",
  input: idInput,
  answer: proofSchema,
  handle: async ({ id }, { studio }) =>
    (await proofs()).readProof(studio.database, await studio.evaluations.stored(id)),
});

export const listProofs = defineOperation({
  summary: "The ids of a session's proofs and searches, newest first",
  permission: "evals.read",
  route: "GET /api/sessions/:id/proofs",
  input: pageInput.extend(idInput.shape),
  answer: pageSchema(z.string()),
  async handle({ id, ...paging }, { studio }) {
    await studio.sessions.get(id);
    return listProofIds(studio.database, id, pageOf(paging));
  },
});

export const applyProof = defineOperation({
  summary: "Make a proof's change an edit of the draft, and name the versions before and after it",
  permission: "teams.write",
  route: "POST /api/proofs/:id/apply",
  input: idInput,
  answer: z.object({ revision: z.int(), previousRevision: z.int() }),
  async handle({ id }, { studio, caller }) {
    requirePermission(caller, "evals.read");
    return (await proofs()).applyProof(studio, await studio.evaluations.stored(id), caller);
  },
});

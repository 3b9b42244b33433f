// Short ways to start a run in a studio of this process, as the owner's program would. Each gives the run's id.
import { OWNER } from "@/lib/auth/caller";

export const OWNERS_PROGRAM = { caller: OWNER, source: "api" };

const start = async (studio, request) => (await studio.starter.start(request, OWNERS_PROGRAM)).id;

export const startRun = (studio, sessionId, task?, options?) =>
  start(studio, { kind: "task", sessionId, task, ...options });
export const forkRun = (studio, runId, options) => start(studio, { kind: "fork", runId, ...options });
export const retryRun = (studio, runId) => start(studio, { kind: "retry", runId });

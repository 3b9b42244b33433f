import { expect, test } from "vitest";
import { OWNER } from "@/lib/auth/caller";
import { assistant, scripted } from "@/testing/components";
import { studioWith } from "@/testing/open-studio";

test("a request whose retry is awaited when the studio closes is kept for the next start", async () => {
  const handle = await studioWith(assistant("ann", scripted("Hi.")));
  const [runId, request] = [await handle.start("Go."), { kind: "task", teamId: "team", task: "Go." }];
  await handle.studio.unansweredRequests.add(OWNER, request, runId);
  const waiting = handle.studio.unansweredRequests.isAbandoned(runId, 50);
  await handle.restart();
  expect(await waiting).toBe(false);
  expect(await handle.studio.unansweredRequests.take(OWNER, request)).toBe(runId);
});

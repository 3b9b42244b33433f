import { expect, onTestFinished, test } from "vitest";
import { scriptedTaskOf } from "@/lib/config/connections/connect-model";
import { consentItemId } from "@/lib/config/consent/consent";
import { allKinds, isKind, typeOf } from "@/lib/config/registry";
import { templates } from "@/lib/config/templates";
import { ledger } from "@/lib/config/templates/parts";
import { diagnose } from "@/lib/config/validate/diagnostics";
import { mapComponents } from "@/lib/config/walk";
import { model, person } from "@/testing/components";
import { shareModel } from "@/testing/embedding";
import { playOut, serve } from "@/testing/forking";
import { startModelServer } from "@/testing/model-server";
import { studioWith } from "@/testing/open-studio";
import { startRun } from "@/testing/start-run";

/** Who speaks, and what a tool or the last speaker says. A new template fails until it is listed. */
const EXPECTED = {
  "solve-and-check": ["solver checker", "36.285"],
  "expert-panel": ["marketer engineer chair", "DECIDED"],
  "support-desk": ["triage billing", "Refunded €18.50 on order 2210 to customer C-1042."],
  "weekly-report": ["query regions writer critic writer critic post", "Saved as report-2025-12-22.md"],
  "review-loop": ["writer reviewer writer reviewer publisher", "ice-cold"],
  "event-planner": [
    "MagenticOneOrchestrator planner MagenticOneOrchestrator treasurer MagenticOneOrchestrator",
    '"864"',
  ],
  "write-and-translate": ["drafter polisher translator", "lundi"],
  "ask-a-specialist": ["host", "light enough for the rice"],
  "draft-with-me": ["writer editor author", "DONE"],
  assistant: ["assistant", "print(6 * 7)"],
  "sales-analyst": ["analyst", "chart-1.svg"],
  "code-and-run": ["coder runner coder", "3628800"],
  "refund-with-approval": ["clerk", "Refunded 59 on order 1042."],
  "ticket-sorter": ["sorter", '"urgent":true'],
  "stock-check": ["storekeeper", "14 in stock"],
  "remembering-assistant": ["assistant", "vegetarian"],
  "magentic-one": ["coder MagenticOneOrchestrator executor", "42\\n"],
};

const INPUTS = { "support-desk": { customer_id: "C-1042" } };

/** For a template without a script. Asked how the work is going, it has the coder and then the executor speak. */
function standIn() {
  const speakers = ["coder", "executor"];
  return ({ messages }) => {
    if (!JSON.stringify(messages.at(-1)).includes("is_request_satisfied")) return "```python\nprint(6 * 7)\n```";
    const speaker = speakers.shift();
    return ledger("So far, so good.", speaker, "Go on.");
  };
}

test("every kind of team has a template", () => {
  const kinds = allKinds().filter(({ type, starter }) => type === "team" && starter);
  expect(kinds.filter((kind) => !templates.some(({ component }) => isKind(component, kind)))).toEqual([]);
});

test.each(templates.filter(({ id }) => id !== "blank"))(
  "the template $id runs to its end",
  async ({ id, component }) => {
    const { studio, appdir } = await studioWith(person());
    if (id === "remembering-assistant") await shareModel(appdir);
    const task = scriptedTaskOf(component);
    if (!task) {
      const server = await startModelServer(standIn());
      onTestFinished(server.close);
      await studio.library.connect({ protocol: "openai", model: "local", baseUrl: server.url, apiKey: "" });
    }
    const team = await studio.teams.createFromTemplate(id);
    expect(diagnose(team.component)).toEqual([]);
    const review = await studio.teams.review(team);
    expect(review.map(({ action }) => action)).toEqual(id === "stock-check" ? ["run_command"] : []);
    await studio.teams.allow(team.id, review.map(consentItemId));

    const runId = await startRun(
      studio,
      (await studio.sessions.create(team.id, null, INPUTS[id])).id,
      task ?? "Hello.",
    );
    await expect
      .poll(
        async () => {
          const { status, pending } = await studio.runs.get(runId);
          if (status === "waiting" && pending.length)
            await studio.runs.answer(runId, pending[0].kind === "question" ? { content: "DONE" } : { approve: true });
          return status;
        },
        { timeout: 80_000 },
      )
      .toMatch(/completed|failed/);

    const run = await studio.runs.get(runId);
    expect(run.outcome.error).toBeNull();
    const { messages } = await studio.runs.result(run);
    const speakers = messages.flatMap(({ type, source }) =>
      type.endsWith("Event") || source === "user" ? [] : source,
    );
    const inTurns = speakers.filter((name, index) => name !== speakers[index - 1]).join(" ");
    const [order, text] = EXPECTED[id];
    expect(inTurns).toContain(order);
    expect(JSON.stringify(messages)).toContain(text);
    expect(JSON.stringify(messages)).not.toContain('"is_error":true');
  },
  90_000,
);

/** The most times that "Hello" is said, where that is more than once. A team that needs JSON fails, and says so. */
const HELLOS = {
  "solve-and-check": 4,
  "expert-panel": 5,
  "review-loop": 2,
  "write-and-translate": 3,
  "draft-with-me": 2,
};
const NEED_JSON = ["event-planner", "magentic-one", "ticket-sorter", "weekly-report"];

test.each(templates.filter(({ id }) => !["blank", "remembering-assistant"].includes(id)))(
  "the template $id ends soon with a model that only says Hello",
  async ({ id, component }) => {
    const server = await serve(() => "Hello");
    const session = await studioWith(
      mapComponents(component, (part) => (typeOf(part) === "model" ? model(server.url) : part)),
    );
    const { id: sessionId } = await session.studio.sessions.create(session.teamId, null, INPUTS[id]);
    const runId = await startRun(session.studio, sessionId, "Hi.");
    if (id === "draft-with-me") {
      await session.until(runId, "waiting");
      await session.studio.runs.answer(runId, { content: "DONE" });
      await session.until(runId, "completed");
    }
    const run = await playOut(session, runId);
    if (NEED_JSON.includes(id)) return expect(run.outcome.error.message).toMatch(/JSON/);
    expect(run.status).toBe("completed");
    expect(run.result.messages.filter(({ content }) => content === "Hello")).toHaveLength(HELLOS[id] ?? 1);
    if (id !== "draft-with-me") expect(run.answer).toBe("Hello");
    if (id === "review-loop")
      expect([run.result.stop_reason, run.stopDetail]).toEqual([
        "Digraph execution is complete",
        "No edge matched the reply of reviewer: reviewer → writer needs “REVISE”, reviewer → publisher needs “ACCEPT”.",
      ]);
  },
);

import { expect, test } from "vitest";
import { getAt } from "@/lib/base/json";
import { assistant, calculator, component, scripted } from "@/testing/components";
import { pythonTool } from "@/testing/python-tools";
import { edge, ending, is, review, selecting, typeScript } from "@/testing/rules";
import { flow } from "@/testing/teams";
import { consentItemsOf } from "../consent/consent";
import { exportComponent } from "../io/export";
import { importComponent } from "../io/import";
import { diagnose } from "../validate/diagnostics";

const properties = {
  verdict: { type: "string", enum: ["approve", "revise"] },
  tags: { type: "array", items: { enum: ["late"] } },
  detail: { type: "object", properties: { score: { type: "number" } } },
  extra: { type: "object" },
};
const critic = assistant("ann", scripted(), {
  structured_message_factory: component("autogen_agentchat.messages.StructuredMessageFactory", "structured_message", {
    json_schema: { type: "object", properties, required: ["verdict"] },
  }),
});
const leaving = (...edges) =>
  flow({ ann: edges, bob: [], cat: [] }, { start: "ann", participants: [critic, "bob", "cat"] });
const ruled = (when) => leaving(edge("bob", when), edge("cat", "otherwise"));
const choosing = (...entries) => selecting([critic, "bob"], entries);
const messages = (root) => diagnose(root).map(({ severity, message }) => `${severity}: ${message}`);

test.each([
  review(),
  ruled({ any: [is("verdict", "Approve"), is("detail.score", "{{task}}"), is("extra.a.b", 1), is("tags[0]", "late")] }),
  choosing({ after: "user", when: is("any", 1), next: ["ann"] }, { next: ["ann", "bob"] }),
])("sound rules get no diagnostic (%#)", (root) => {
  expect(messages(root)).toEqual([]);
});

test.each([
  [ruled(is("verdikt", "approve")), "error: The output of ann has no field “verdikt”; choose one of verdict, tags"],
  [ruled(is("detail.points", 1)), "choose one of score"],
  [ruled(is("verdict", "approved")), "error: “verdict” of ann is never “approved”; choose one of approve, revise."],
  [ruled({ field: "tags", op: "contains", value: "early" }), "is never “early”"],
  [ruled(is("tags", "late")), "is a list"],
  [ruled({ op: "equals" }), "has no value"],
  [ruled({ op: "greater_than", value: "" }), "has no value"],
  [ruled({ op: "less_than", value: "few" }), "not a number"],
  [ruled({ op: "equal", value: 1 }), "must be one of equals"],
  [ruled({ feild: "a", op: "is_empty" }), "feild"],
  [ruled("else"), '"otherwise", "error"'],
  [ruled({ all: [] }), "joins no rules"],
  [ruled({ turns: "zoe", op: "equals", value: 1 }), "“zoe”, who is not in this team"],
  [ruled({ turns: "ann", op: "is_empty" }), "Turns are a number"],
  [ruled(is("verdict", "{{inputs.wanted}}")), "no input “wanted”"],
  [ruled("error"), "ann is no Step"],
  [ruled("otherwise"), "warning: Two edges from ann say “otherwise”"],
  [ruled({ function: calculator() }), "only a Python or a TypeScript function"],
  [ruled({ function: typeScript("export default function f(reply: string) {}") }), "takes “reply”"],
  [ruled({ function: pythonTool("x = 1") }), "defines no function"],
  [leaving(edge("bob", { op: "is_empty" }), "cat"), "give this one a rule too, or “otherwise”"],
  [leaving(edge("bob", { op: "is_empty" }, { condition: "GO" }), edge("cat", "otherwise")), "counts only in Python"],
  [flow({ ann: [], failed: [] }, { participants: ["ann", ending("No.")] }), "failed comes first"],
  [
    flow({ ann: ["failed"], failed: ["bob"], bob: [] }, { participants: ["ann", "bob", ending("No.")] }),
    "nothing can follow",
  ],
  [choosing({ after: "zoe", next: ["ann"] }), "“zoe”"],
  [choosing({ next: ["zoe"] }), "“zoe”"],
  [choosing({ after: "ann" }), "does not say who speaks"],
  [choosing({ next: "ann" }), "must be a list of names"],
  [choosing({ after: "ann", when: is("verdikt", 1), next: ["bob"] }), "no field “verdikt”"],
  [choosing({ next: ["ann"] }, { after: "ann", next: ["bob"] }), "warning: Rule 2 is never used"],
])("a faulty rule gets one diagnostic (%#)", (root, expected) => {
  expect(messages(root)).toEqual([expect.stringContaining(expected)]);
});

test("what a rule's function would reach needs consent", () => {
  const tool = pythonTool("def f(): return True", {}, { grants: { network: true } });
  expect([ruled({ function: tool }), choosing({ function: tool })].map((root) => consentItemsOf(root).length)).toEqual([
    1, 1,
  ]);
});

test("an export has what Python needs to load it, and an import takes that back", () => {
  const root = importComponent(JSON.parse(JSON.stringify(review()))).component;
  const { component: exported, warnings } = exportComponent(root);
  expect(getAt(exported, ["config", "graph", "nodes", "critic", "edges"]).every(({ condition }) => condition)).toBe(
    true,
  );
  expect(exported.config.participants).toHaveLength(3);
  expect(warnings.join()).toMatch(/never taken there.*no failing end/);
  expect(importComponent(exported)).toEqual({ component: root, notes: [] });
});

const notesOn = (edges) => importComponent(dumped(edges)).notes.filter((note) => !note.includes("model_info"));

/** As `dump_component()` writes it. */
function dumped(edges) {
  const written = (item) => ({ activation_group: item.target ?? item, ...(item.target ? item : { target: item }) });
  return flow(Object.fromEntries(Object.entries(edges).map(([name, items]) => [name, items.map(written)])));
}

test.each([
  [{ a: ["b"], b: ["a", "c"], c: [] }, "loops back"],
  [{ a: [{ target: "b", condition: "B" }, "c"], b: [], c: [] }, "its other edges have one"],
  [{ a: ["approve", "reject"], approve: [], reject: [] }, "names suggest"],
  [{ critic: ["publisher", "editor"], publisher: [], editor: [] }, "names suggest"],
  [{ reviewer2: ["b", "c"], b: [], c: [] }, "names suggest"],
  [{ router: ["billing", "sales"], billing: [], sales: [] }, "names suggest"],
  [
    {
      a: ["b", "c"],
      b: [{ target: "d", activation_condition: "any" }],
      c: [{ target: "d", activation_condition: "any" }],
      d: [],
    },
    "takes whichever",
  ],
])("an import notices a condition that seems to be lost (%#)", (edges, sign) => {
  expect(notesOn(edges)).toEqual([expect.stringMatching(`${sign}.*lambda`)]);
});

test.each([
  { writer: ["french", "german"], french: [], german: [] },
  { router: ["b", "c"], b: ["d"], c: ["d"], d: [] },
])("an import says nothing of a plain fan-out (%#)", (edges) => {
  expect(notesOn(edges)).toEqual([]);
});

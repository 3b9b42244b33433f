// Every setting that AutoGen has no field for, and that therefore lives under a `teamwright` key. The forms, the JSON
// view's completion, the reference, the diagnostics and the warnings of an export all come from this table.
import { z } from "zod";
import { isObject, type Json } from "@/lib/base/json";
import { approvalSchema, approvalTimeoutSchema, bindingsSchema, toolSettingsSchema } from "../bindings";
import { budgetSchema } from "../budget";
import { grantsSchema } from "../grants";
import { declaredInputsSchema } from "../inputs";
import type { Kind } from "../kind";
import { replyTimeoutSchema, userProxyAgent } from "../kinds/agents/agents";
import { codeRunnerAgent } from "../kinds/agents/code-execution";
import { fileSurfer, searchUrlSchema, webSurfer } from "../kinds/agents/surfers";
import { replayModel, replyRulesSchema } from "../kinds/models/replay";
import { graphTeam, selectorTeam } from "../kinds/teams/teams";
import { containerExecutor } from "../kinds/tools/executors";
import { pythonTool } from "../kinds/tools/python-tool";
import { modulesSchema } from "../python-modules";
import { speakersSchema, whenSchema } from "../rules/rule";

export interface EnvelopeSetting {
  name: string;
  /**
   * Its `.meta()` gives its place in the form, and `widget: "hidden"` leaves it to an editor of its own. Make its
   * objects strict, so that a misspelt key inside one is found.
   */
  schema: z.ZodType;
  /** Where it belongs, for a message about one that stands elsewhere. */
  place: string;
  appliesTo(kind: Kind): boolean;
  /** It stands in a graph of that kind, and not on the kind's envelope. */
  on?: "edge" | "node";
  isOutermostOnly?: true;
  /** The form shows the fields of this object as a section with this title. */
  section?: string;
  /** A run ignores a value of the wrong shape, so that is only a warning. */
  isLenient?: true;
  /** Without it a tool would do what the user forbade, so even a misspelling of its name is an error. */
  isGuard?: true;
  /** What follows from Python ignoring it, as the rest of a sentence. Absent if nothing does. */
  inPython?: string;
  /** The same for one value, where its parts can be named. Nothing, if this value changes nothing there. */
  inPythonFor?(value: Json): string | undefined;
}

const only =
  (...kinds: Kind[]) =>
  (kind: Kind): boolean =>
    kinds.includes(kind);

const isParticipant = ({ type }: Kind): boolean => type === "team" || type === "agent";

const CAN_ASK = {
  place: "a tool, a workbench, a code executor, or an agent that runs code or browses",
  appliesTo: (kind: Kind) =>
    ["tool", "workbench", "code_executor"].includes(kind.type) || only(codeRunnerAgent, webSurfer, fileSurfer)(kind),
};

const quoted = (names: string[]): string => new Intl.ListFormat("en").format(names.map((name) => `“${name}”`));

function openArguments(bindings: Json | undefined): string | undefined {
  const names = isObject(bindings) ? Object.keys(bindings) : [];
  return names.length
    ? `the model sees the bound argument${names.length > 1 ? "s" : ""} ${quoted(names)}, and can set any value`
    : undefined;
}

function openTools(tools: Json): string | undefined {
  const consequences = Object.entries(isObject(tools) ? tools : {}).flatMap(([name, own]) => {
    if (!isObject(own)) return [];
    const open = openArguments(own.arguments);
    return [
      ...(own.approval === true ? [`“${name}” runs without asking for approval`] : []),
      ...(open ? [`for “${name}”, ${open}`] : []),
    ];
  });
  return consequences.join("; ") || undefined;
}

export const ENVELOPE_SETTINGS: EnvelopeSetting[] = [
  {
    name: "timeout_seconds",
    schema: replyTimeoutSchema,
    place: "a person",
    appliesTo: only(userProxyAgent),
    inPython: "the run waits for a reply for ever",
  },
  {
    name: "search_url",
    schema: searchUrlSchema,
    place: "a web surfer",
    appliesTo: only(webSurfer),
    inPython: "searches go to Bing",
  },
  {
    name: "word_delay_ms",
    schema: z.number().min(0).nullish().meta({ title: "Pause between words", widget: "hidden" }),
    place: "a scripted model",
    appliesTo: only(replayModel),
    isLenient: true,
  },
  {
    name: "reply_rules",
    schema: replyRulesSchema,
    place: "a scripted model",
    appliesTo: only(replayModel),
    inPython: "the model only plays its replies in order, and fails when it has none left",
  },
  {
    name: "timeout",
    schema: z
      .number()
      .positive()
      .nullable()
      .default(30)
      .meta({ title: "Time limit", description: "For one call, in seconds.", group: "Advanced" }),
    place: "a Python tool",
    appliesTo: only(pythonTool),
    isLenient: true,
    inPython: "a call has no time limit",
  },
  {
    name: "packages",
    schema: z
      .array(z.string())
      .nullish()
      .meta({ title: "Python packages", description: "You are asked before any is installed." }),
    place: "a code executor that uses no container",
    appliesTo: (kind) => kind.type === "code_executor" && kind !== containerExecutor,
    isLenient: true,
    inPython: "you must install these packages yourself",
  },
  {
    name: "approval",
    schema: approvalSchema,
    ...CAN_ASK,
    isGuard: true,
    inPython: "every call runs without asking for approval",
  },
  {
    name: "approval_timeout_seconds",
    schema: approvalTimeoutSchema,
    ...CAN_ASK,
    inPython: "no call is refused for want of an answer",
  },
  {
    name: "arguments",
    schema: bindingsSchema,
    place: "a tool, or under “tools” and a tool's name on a workbench",
    appliesTo: ({ type }) => type === "tool",
    isGuard: true,
    inPython: "the model sees the bound arguments, and can set any value",
    inPythonFor: openArguments,
  },
  {
    name: "tools",
    schema: toolSettingsSchema,
    place: "a workbench",
    appliesTo: ({ type }) => type === "workbench",
    isGuard: true,
    inPython: "each tool runs without asking, and the model sets all of its arguments",
    inPythonFor: openTools,
  },
  {
    name: "when",
    schema: whenSchema.nullish().meta({ title: "Rule", widget: "hidden" }),
    place: "an edge of a graph",
    appliesTo: only(graphTeam),
    on: "edge",
    inPython: "its rule is not applied, and the edge is never taken there, unless you give it a condition",
  },
  {
    name: "speakers",
    schema: speakersSchema.nullish().meta({ title: "Speaker rules" }),
    place: "a selector team",
    appliesTo: only(selectorTeam),
    inPython: "the model picks every speaker, whatever the rules say",
  },
  {
    name: "grants",
    schema: grantsSchema.nullish().meta({ title: "What its code may reach" }),
    place: "a tool or an executor that runs code in the sandbox",
    appliesTo: (kind) => kind.sandboxed === true,
    section: "Sandbox",
    inPython: "the code has no sandbox, and reaches whatever your account can",
  },
  {
    name: "inputs",
    schema: declaredInputsSchema.nullish().meta({ title: "Inputs", widget: "hidden" }),
    place: "the outermost team or agent",
    appliesTo: isParticipant,
    isOutermostOnly: true,
    inPython: "nobody is asked for the inputs, and the model reads each template's braces as they stand",
  },
  {
    name: "modules",
    schema: modulesSchema,
    place: "the outermost team or agent",
    appliesTo: isParticipant,
    isOutermostOnly: true,
    isGuard: true,
    inPython: "its code cannot import them, unless you run the exported Python script or save each as a file",
  },
  {
    name: "budget",
    schema: budgetSchema.nullish().meta({ title: "Budget" }),
    place: "the outermost team or agent",
    appliesTo: isParticipant,
    isOutermostOnly: true,
    section: "Budget",
    inPython: "nothing limits what a run spends",
  },
];

/** What the studio notes on an envelope for itself. Nobody writes these by hand, and Python loses nothing without them. */
export const INTERNAL_KEYS = [
  "chosen_start",
  "edges",
  "endings",
  "filled",
  "foreign",
  "library",
  "nulls",
  "numbers",
  "one_round",
  "pinned_vision",
  "pinned_window",
  "places",
  "position",
  "scripted_task",
  "secrets",
  "set_aside",
  "speakers_after",
];

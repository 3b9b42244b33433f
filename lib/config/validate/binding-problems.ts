// Bindings and settings of single tools that match nothing. Where only a server can tell, the run fails instead.
import { getAt, type Json, type JsonObject, type Path, textOf } from "@/lib/base/json";
import { spendOnText } from "@/lib/base/step-limit";
import { bindingsIn, isNamed, toolSettingsOf, unknownToolMessage } from "../bindings";
import { type Component, extensionOf } from "../component";
import type { Kind } from "../kind";
import { pythonTool } from "../kinds/tools/python-tool";
import { type OfferedTool, offeredTools } from "../offered-tools";
import { findBound } from "../schema/argument-paths";

type Problem = [path: Path, message: string];

function holdsRoundedNumber(value: Json | undefined): boolean {
  if (typeof value === "number") return Number.isInteger(value) && !Number.isSafeInteger(value);
  return typeof value === "object" && value !== null && Object.values(value).some(holdsRoundedNumber);
}

function argumentProblems(bindings: JsonObject, at: Path, tools: OfferedTool[]): Problem[] {
  const names = Object.keys(bindings);
  if (!names.length) return [];
  const unmatched = tools.flatMap(({ name, parameters }) =>
    parameters ? findBound(bindings, { name, parameters: parameters() }).problems : [],
  );
  const rounded = names
    .filter((name) => holdsRoundedNumber(getAt(bindings, [name])))
    .map(
      (name) => [name, `“${name}” is bound to a number so long that it would be rounded; write it as text.`] as const,
    );
  return [...unmatched, ...rounded].map(([name, message]) => [[...at, "arguments", name], message]);
}

/** Only Python can read a function's signature, but a name that is nowhere in the code is surely not in it. */
function namesMissingFromCode({ config }: Component, bindings: JsonObject): Problem[] {
  const words = new Set(spendOnText(textOf(config.source_code) ?? "").match(/\p{XID_Continue}+/gu));
  return Object.keys(bindings)
    .filter((name) => !words.has(/\p{XID_Continue}+/u.exec(name)?.[0] ?? ""))
    .map((name) => [
      ["teamwright", "arguments", name],
      `“${name}” is bound, but the tool ${config.name} has no such argument. Use the name of one of its function's parameters.`,
    ]);
}

/** The builder binds an argument before its value is typed. */
export function emptyBindings(component: Component, kind: Kind): Problem[] {
  const holders: [Path, JsonObject][] =
    kind.type === "tool"
      ? [[[], bindingsIn(extensionOf(component))]]
      : toolSettingsOf(component).map(([key, own]) => [["tools", key], bindingsIn(own)]);
  return holders.flatMap(([at, bindings]) =>
    Object.keys(bindings)
      .filter((name) => bindings[name] === "")
      .map(
        (name): Problem => [
          ["teamwright", ...at, "arguments", name],
          `“${name}” is bound to an empty text; give it a value or a template, or let the model set it.`,
        ],
      ),
  );
}

export function bindingProblems(component: Component, kind: Kind): Problem[] {
  const bindings = kind.type === "tool" ? bindingsIn(extensionOf(component)) : {};
  const singles = kind.type === "workbench" ? toolSettingsOf(component) : [];
  if (!singles.length && !Object.keys(bindings).length) return [];
  const tools = offeredTools(component);
  return [
    ...argumentProblems(bindings, ["teamwright"], tools ?? []),
    ...(kind === pythonTool ? namesMissingFromCode(component, bindings) : []),
    ...singles.flatMap(([key, own]): Problem[] => {
      const [at, named] = [["teamwright", "tools", key], tools?.filter((tool) => isNamed(tool, key)) ?? []];
      if (tools && !named.length) return [[at, unknownToolMessage(key, tools)]];
      return argumentProblems(bindingsIn(own), at, named);
    }),
  ];
}

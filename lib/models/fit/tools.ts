import type { JsonObject } from "@/lib/base/json";
import { memoizeByObject } from "@/lib/base/memoize";
import { withStepLimit } from "@/lib/base/step-limit";
import { withUnderscores } from "@/lib/config/kinds/names";
import type { FunctionCall, ToolSchema } from "@/lib/protocol/messages";
import { type Limits, LONGEST_DESCRIPTION } from "../habits/tool-limits";
import type { ArgumentNames } from "./argument-names";
import { fitNames, isAscii, type NameRule, toolRule } from "./names";
import { type FittedParameters, fitParameters } from "./parameters";
import { sentences } from "./subschemas";

const parametersFor = memoizeByObject((limits: Limits) =>
  memoizeByObject(
    (parameters: JsonObject): FittedParameters =>
      withStepLimit("Fitting a tool's schema to the model", () => fitParameters(parameters, limits)),
  ),
);

function describe({ name, description }: ToolSchema, shown: string, note: string, limits: Limits): string {
  const isObvious = shown === withUnderscores(name) && name.length === shown.length;
  const added = sentences(note, !isObvious && `(Stands for “${name}”.)`);
  const whole = sentences(description, added);
  if (!limits.has("short_descriptions") || whole.length <= LONGEST_DESCRIPTION) return whole;
  const ending = sentences("…", added).slice(0, LONGEST_DESCRIPTION / 2);
  return `${description.slice(0, LONGEST_DESCRIPTION - ending.length)}${ending}`.toWellFormed();
}

/** The tools of one request as a provider is shown them, and the way between their calls and the true ones. */
export class FittedTools {
  /** A tool that needs no change is the original object. */
  readonly shown: ToolSchema[];
  private readonly rule: NameRule;
  private readonly shownNames = new Map<string, string>();
  private readonly trueNames = new Map<string, string>();
  private readonly argumentNames = new Map<string, ArgumentNames>();

  /** No two of `tools` have the same name. `limits` must stay the same object for as long as it holds the same. */
  constructor(tools: ToolSchema[], limits: Limits) {
    this.rule = toolRule(limits);
    const fitted = fitNames(
      tools.map(({ name }) => name),
      this.rule,
    );
    this.shown = tools.map((tool) => {
      const name = fitted.get(tool.name) ?? tool.name;
      const { schema: parameters, note, names, isClosed } = parametersFor(limits)(tool.parameters);
      this.shownNames.set(tool.name, name);
      this.trueNames.set(name, tool.name);
      if (names) this.argumentNames.set(tool.name, names);
      const description = describe(tool, name, note, limits);
      const losesStrict = tool.strict && !isClosed;
      if (name === tool.name && description === tool.description && parameters === tool.parameters && !losesStrict) {
        return tool;
      }
      return { ...tool, name, description, parameters, ...(losesStrict && { strict: false }) };
    });
  }

  /** Also for a tool that is not offered, such as another agent's, which is not given the name of one that is. */
  nameOf(name: string): string {
    if (this.rule.legal.test(name)) return name;
    const shown = this.shownNames.get(name) ?? fitNames([name], this.rule, this.trueNames.keys()).get(name) ?? name;
    this.shownNames.set(name, shown);
    return shown;
  }

  toProvider(call: FunctionCall): FunctionCall {
    const name = this.nameOf(call.name);
    const text = this.argumentNames.get(call.name)?.toProvider(call.arguments) ?? call.arguments;
    return name === call.name && text === call.arguments ? call : { ...call, name, arguments: text };
  }

  fromProvider(call: FunctionCall): FunctionCall {
    const name = this.trueNameOf(call.name);
    return { ...call, name, arguments: this.argumentNames.get(name)?.fromProvider(call.arguments) ?? call.arguments };
  }

  /** A model may write the true name. AutoGen cleans any other, but underscores for another script would hide it. */
  private trueNameOf(written: string): string {
    const known = this.trueNames.get(written);
    if (known !== undefined) return known;
    if (this.shownNames.has(written) || !isAscii(written)) return written;
    return this.trueNames.get(withUnderscores(written)) ?? withUnderscores(written);
  }
}

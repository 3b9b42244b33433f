import { Context, type Emitter, type Template, toValueSync } from "liquidjs";
import { LRUCache } from "lru-cache";
import { TeamwrightError } from "@/lib/base/errors";
import { formatPath, isObject, type Json, type Path } from "@/lib/base/json";
import { stringifyExact } from "@/lib/base/json/exact";
import { isOutOfSteps, spendOnJson, spendOnText, spendSteps, withStepLimit } from "@/lib/base/step-limit";
import { childrenOf, closed, Filled, isTemplate, liquid, opened, reasonOf, spendOnParsing } from "./liquid";
import { exactOf, readData } from "./long-integers";
import { shownValue, type TemplateValues } from "./values";

export interface FillOptions {
  /** The agent or team whose template it is. An error names it. */
  owner: string;
  /** Fills placeholders of another syntax, such as a selector's `{history}`. It sees the template's own text, and no value. */
  format?: (ownText: string) => string;
}

/** A name that had no value, and the value in which it was looked for. */
interface Miss {
  path: Path;
  within: Json | undefined;
}

function explainMiss({ path, within }: Miss): string {
  const [root, name] = path;
  const needs = `needs {{${formatPath(path)}}}, but`;
  const orDefault = `or write {{${formatPath(path)} | default: "…"}}`;
  if (path.length === 1) return `${needs} nothing has that name here; correct it`;
  if (path.length === 2 && root === "inputs") return `${needs} that input was not given; give it, ${orDefault}`;
  if (path.length === 2 && root === "agents")
    return `${needs} ${name} has not spoken; let it speak first, ${orDefault}`;
  return `${needs} ${formatPath(path.slice(0, -1))} is ${shownValue(closed(within))}; correct the name, ${orDefault}`;
}

/** Reads only a value's own fields, reads JSON text as data, and counts steps for whatever it reads. */
function contextFor(values: TemplateValues, onMiss: (miss: Miss) => void): Context {
  const limits = {
    liquid: liquid(),
    renderLimit: { check: () => spendSteps(10) },
    memoryLimit: { use: (size: number) => spendSteps(size > 0 ? size / 4 : 0), check() {} },
  } as unknown as ConstructorParameters<typeof Context>[3];
  const scope = Object.assign(Object.create(null), values);
  const context = new Context(scope, liquid().options, { sync: true, globals: Object.create(null) }, limits);
  const known = new Map<string, Json | undefined>();
  const open = (value: Json | undefined): Json | undefined => {
    if (typeof value !== "string") return value;
    spendSteps(value.length / 1000);
    if (!known.has(value)) known.set(value, spendOnJson(opened(value)));
    return known.get(value);
  };
  // This method is private to Liquid, whose version is therefore pinned.
  context._getFromScope = (start, written, isStrict = true) => {
    const path = (typeof written === "string" ? written.split(".") : written) as Path;
    let value = start as Json | undefined;
    for (const [index, key] of path.entries()) {
      const within = open(value);
      spendSteps(key === "size" && isObject(within) ? Object.keys(within).length : 2);
      // Liquid would read what its own objects, such as `forloop`, inherit.
      const isInherited = key in Object.prototype && !Object.hasOwn(Object(within), key);
      value = isInherited ? undefined : context.readProperty(within as object, key);
      if (within === values.agents || (within === scope && key === "item")) value = open(value);
      if (value !== undefined || !isStrict) continue;
      spendSteps(200);
      onMiss({ path: path.slice(0, index + 1), within });
      // Liquid knows this error by its name, and lets it pass in a condition and before `default`.
      throw Object.assign(new Error("undefined variable"), { name: "InternalUndefinedVariableError" });
    }
    return spendOnJson(value) as never;
  };
  // Filters such as `where` read each item's field through this.
  context.spawn = (item) =>
    Object.assign(Object.create(context), { _get: (path: string[]) => context._getFromScope(item, path, false) });
  return context;
}

/** Liquid counts the nodes that it renders, but not how long their expressions are. */
function countExpressions(nodes: Template[]): void {
  for (const node of nodes) {
    const tokens = [...(node.arguments?.() ?? [])].flatMap((value) =>
      "filters" in value ? value.initial.postfix : value,
    );
    const steps = tokens.reduce((sum, token) => sum + 2 + token.size() / 4, 0);
    const renderNode = node.render.bind(node);
    node.render = (context, emitter) => {
      spendSteps(steps);
      return renderNode(context, emitter);
    };
    countExpressions(childrenOf(node));
  }
}

const parsed = new LRUCache<string, Template[]>({ maxSize: 200_000, sizeCalculation: (_, text) => text.length });

/** A template that is parsed already counts the same steps, so that a replay gives up where the run did. */
function nodesOf(text: string): Template[] {
  spendOnParsing(text);
  const known = parsed.get(text);
  if (known) return known;
  const nodes = liquid().parse(text);
  countExpressions(nodes);
  parsed.set(text, nodes);
  return nodes;
}

interface Rendered {
  nodes: Template[];
  pieces: (string | Filled)[];
}

function render(text: string, values: TemplateValues, owner: string): Rendered {
  let miss: Miss | undefined;
  const pieces: Rendered["pieces"] = [];
  const write = (piece: string | Filled): void => {
    pieces.push(typeof piece === "string" ? spendOnText(piece) : piece);
  };
  try {
    const nodes = nodesOf(text);
    const context = contextFor(values, (found) => {
      miss = found;
    });
    toValueSync(liquid().renderer.renderTemplates(nodes, context, { write, buffer: "" } as Emitter));
    return { nodes, pieces };
  } catch (error) {
    if (!(error instanceof Error) || isOutOfSteps()) throw error;
    const cause =
      miss && error.name === "UndefinedVariableError"
        ? explainMiss(miss)
        : `cannot be filled (${reasonOf(error)}); correct it`;
    throw new TeamwrightError("run_failed", `A template of ${owner} ${cause}.`);
  }
}

function withinLimit<Result>(owner: string, work: () => Result): Result {
  return withStepLimit(`A template of ${owner}`, () => {
    try {
      return work();
    } catch (error) {
      if (!isOutOfSteps()) throw error;
      throw new TeamwrightError(
        "too_large",
        `A template of ${owner} takes too many steps to fill; give it less to write, or raise TEAMWRIGHT_MAX_CHECK_STEPS.`,
      );
    }
  });
}

/** Fills a template whose result is text. Throws, and names the owner, if a value is missing. */
export function fillText(text: string, values: TemplateValues, options: FillOptions): string {
  const { owner, format = (own) => own } = options;
  if (!isTemplate(text)) return format(text);
  return withinLimit(owner, () =>
    render(text, values, owner)
      .pieces.map((piece) => (piece instanceof Filled ? String(piece) : spendOnText(format(piece))))
      .join(""),
  );
}

/** As plain JSON, which shares nothing with the run's values. */
function copyOf(value: Json | undefined): Json {
  const [copy = null] = readData(stringifyExact(exactOf([value ?? null]))) as Json[];
  return copy;
}

/**
 * Fills every text in a JSON value. A text that is one placeholder keeps the value's type. A message that is JSON text stays
 * text, and `asTypeOf` makes a list or an object of it.
 */
export function fillValue(template: Json, values: TemplateValues, { owner }: Pick<FillOptions, "owner">): Json {
  const fill = (part: Json): Json => {
    if (Array.isArray(part)) return part.map(fill);
    if (isObject(part)) return Object.fromEntries(Object.entries(part).map(([key, item]) => [key, fill(item ?? null)]));
    if (typeof part !== "string" || !isTemplate(part)) return part;
    const { nodes, pieces } = render(part, values, owner);
    const placeholder = pieces.find((piece) => piece instanceof Filled);
    const written = nodes.map(({ token }) => token.getText()).filter((text) => text.trim());
    const isAlone = placeholder && written.length === 1 && written[0]?.startsWith("{{");
    return isAlone ? copyOf(closed(placeholder.value)) : pieces.join("");
  };
  return withinLimit(owner, () => fill(template));
}

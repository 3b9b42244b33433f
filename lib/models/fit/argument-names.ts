import { type JSONVisitor, visit } from "jsonc-parser";
import { getAt, isObject, type Json, type JsonObject, parseJson } from "@/lib/base/json";
import { assertJsonLimits } from "@/lib/base/json/limits";
import { spendSteps, withStepLimit } from "@/lib/base/step-limit";
import { requiredOf, schemasIn } from "@/lib/config/schema/json-schema";
import { possibleParts, propertiesOf } from "@/lib/config/schema/one-object";
import { fitNames, type NameRule } from "./names";
import { allSchemas, mapSchemas, sentences } from "./subschemas";

function namesIn(schema: JsonObject): string[] {
  return [...Object.keys(propertiesOf(schema)), ...requiredOf(schema)];
}

/** The schemas of the value under a key, or of any item if there is no key. */
function schemasUnder(parts: JsonObject[], key: string | undefined): JsonObject[] {
  spendSteps(4 * parts.length);
  return parts.flatMap((part) => {
    if (key === undefined) return [...schemasIn(part.prefixItems), part.items].filter(isObject);
    const declared = getAt(part.properties, [key]);
    const patterned = isObject(part.patternProperties) ? Object.values(part.patternProperties) : [];
    return (declared ? [declared] : [part.additionalProperties, ...patterned]).filter(isObject);
  });
}

/** The schemas that may describe a value in the arguments. */
interface Place {
  parts: JsonObject[];
  names: Set<string>;
  /** The places inside it that have been met, since all the items of a list share one. */
  inner: Map<string | undefined, Place>;
}

function placeOf(schemas: JsonObject[], root: JsonObject): Place {
  const parts = possibleParts(schemas, root);
  const names = new Set(parts.flatMap(namesIn));
  spendSteps(names.size);
  return { parts, names, inner: new Map() };
}

function placeUnder({ parts, inner }: Place, key: string | undefined, root: JsonObject): Place {
  const place = inner.get(key) ?? placeOf(schemasUnder(parts, key), root);
  inner.set(key, place);
  return place;
}

/** The names that one tool's arguments have for a provider, at any depth. */
export class ArgumentNames {
  private readonly trueNames: ReadonlyMap<string, string>;

  private constructor(
    private readonly root: JsonObject,
    private readonly fitted: ReadonlyMap<string, string>,
  ) {
    this.trueNames = new Map([...fitted].map(([name, shown]) => [shown, name]));
  }

  /** Undefined if every name is legal. `root` has been through `withDefinitions`. */
  static of(root: JsonObject, rule: NameRule): ArgumentNames | undefined {
    const fitted = fitNames(allSchemas(root).flatMap(namesIn), rule);
    return fitted.size ? new ArgumentNames(root, fitted) : undefined;
  }

  /** A property that is renamed has its true name in its description, because results and errors use that. */
  schema(): JsonObject {
    const shown = (name: string): string => this.fitted.get(name) ?? name;
    const property = ([name, schema]: [string, Json | undefined]): [string, Json | undefined] =>
      this.fitted.has(name) && isObject(schema)
        ? [shown(name), { ...schema, description: sentences(schema.description, `(Stands for “${name}”.)`) }]
        : [name, schema];
    return mapSchemas(this.root, (schema) => ({
      ...schema,
      ...(schema.properties && { properties: Object.fromEntries(Object.entries(propertiesOf(schema)).map(property)) }),
      ...(schema.required && { required: requiredOf(schema).map(shown) }),
    }));
  }

  toProvider(text: string): string {
    return this.rewrite(text, this.fitted, (key) => key);
  }

  fromProvider(text: string): string {
    return this.rewrite(text, this.trueNames, (key) => this.trueNames.get(key) ?? key);
  }

  /**
   * Replaces keys in the text itself, so that every value keeps its spelling and a long integer its digits. Only a key
   * that the schema declares at that place is replaced: the keys of a free dictionary are data.
   */
  private rewrite(text: string, renames: ReadonlyMap<string, string>, trueNameOf: (key: string) => string): string {
    if (parseJson(text) === undefined) return text;
    assertJsonLimits(text, "A tool call of the model");
    const open: { place: Place; key?: string }[] = [];
    const pieces: string[] = [];
    let copied = 0;
    const enter = (): void => {
      const outer = open.at(-1);
      open.push({ place: outer ? placeUnder(outer.place, outer.key, this.root) : placeOf([this.root], this.root) });
    };
    const leave = (): void => void open.pop();
    const visitor: JSONVisitor = {
      onObjectBegin: enter,
      onArrayBegin: enter,
      onObjectEnd: leave,
      onArrayEnd: leave,
      onObjectProperty: (key, offset, length) => {
        const object = open.at(-1);
        if (!object) return;
        const [renamed, name] = [renames.get(key), trueNameOf(key)];
        const isDeclared = renamed !== undefined && object.place.names.has(name);
        object.key = isDeclared ? name : key;
        if (!isDeclared) return;
        pieces.push(text.slice(copied, offset), JSON.stringify(renamed));
        copied = offset + length;
      },
    };
    withStepLimit("Renaming a tool's arguments for the model", () => visit(text, visitor));
    return pieces.join("") + text.slice(copied);
  }
}

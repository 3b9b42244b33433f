// What may be written at a place in a team's JSON, which may be half typed.
import { getLocation, parse } from "jsonc-parser";
import { getAt, isObject, type Json, type Path, textOf } from "@/lib/base/json";
import { type ComponentType, classNameOf, TYPE_NOUNS } from "@/lib/config/component";
import { extensionFormOf } from "@/lib/config/forms/envelope-form";
import { blankOf, type FormField, formOf, optionFor, type Shape } from "@/lib/config/forms/form";
import type { Kind } from "@/lib/config/kind";
import { allKinds, createComponent, findKind } from "@/lib/config/registry";

export interface Suggestion {
  label: string;
  detail?: string | undefined;
  help?: string | undefined;
  /** The key to write before `value`, if this is a whole property. */
  key?: string;
  value: Json;
}

/** A default prompt would fill the tooltip. */
const LONGEST_DEFAULT = 60;

const TEXT: Shape = { is: "text" };
const NUMBER: Shape = { is: "number" };

function field(name: string, title: string, shape: Shape, description?: string): FormField {
  return { name, title, shape, description, isRequired: false };
}

const ROOT: FormField = { ...field("", "Team", { is: "anything" }), slot: ["team", "agent"] };

function kindsFor(types: ComponentType[]): Kind[] {
  return allKinds().filter((kind) => types.includes(kind.type) && kind.runnable !== false);
}

function envelopeFields(slot: FormField, value: Json | undefined): FormField[] {
  const kind = findKind(textOf(getAt(value, ["provider"])) ?? "");
  const object = (fields: FormField[]): Shape => ({ is: "object", fields });
  // A setting that the form hides has an editor of its own, and is still written by hand here.
  const extension = (kind ? extensionFormOf(kind, slot === ROOT) : []).map(({ widget: _hidden, ...own }) => own);
  const providers = kindsFor(slot.slot ?? []).map(({ provider }) => provider);
  return [
    field("provider", kind?.label ?? "Kind", { is: "choice", choices: providers }, kind?.help),
    field("config", "Settings", object(kind ? formOf(kind.schema) : [])),
    field("label", "Title", TEXT, "On the outermost component, the team's name in lists."),
    field("description", "Description", TEXT, "For people. No model reads it."),
    field("component_type", "Type", kind ? { is: "constant", value: kind.exportedType ?? kind.type } : TEXT),
    { ...field("version", "Version", NUMBER), default: kind?.version ?? 1 },
    { ...field("component_version", "Version", NUMBER), default: kind?.version ?? 1 },
    field("teamwright", "Teamwright's own settings", object(extension), "Python ignores these."),
  ];
}

/** The fields of the object that `holder` describes. A union's tag may be any option's. */
function fieldsWithin(holder: FormField, value: Json | undefined): FormField[] {
  const { shape } = holder;
  if (holder.slot) return shape.is === "list" ? [] : envelopeFields(holder, value);
  if (shape.is === "object") return shape.fields;
  if (shape.is !== "union") return [];
  const option = optionFor(shape.options, value) ?? shape.options[0];
  const all = shape.options.flatMap((other) => fieldsWithin(other, value));
  return (option ? fieldsWithin(option, value) : []).map((own) => {
    const choices = all.flatMap(({ name, shape: tag }) =>
      name === own.name && tag.is === "constant" ? [tag.value] : [],
    );
    return choices.length ? { ...own, shape: { is: "choice", choices } } : own;
  });
}

function step(holder: FormField, value: Json | undefined, key: string | number): FormField | undefined {
  const { shape, slot } = holder;
  if (shape.is === "list") return typeof key === "number" ? { ...shape.item, slot } : undefined;
  if (shape.is === "map") return shape.entry;
  const option = shape.is === "union" && typeof key === "number" && optionFor(shape.options, value);
  return option ? step(option, value, key) : fieldsWithin(holder, value).find(({ name }) => name === key);
}

function fieldAt(root: Json | undefined, path: Path): FormField | undefined {
  return path.reduce<FormField | undefined>(
    (holder, key, depth) => holder && step(holder, getAt(root, path.slice(0, depth)), key),
    ROOT,
  );
}

function startingValue(own: FormField): Json {
  if (own.slot) return own.shape.is === "list" ? [] : { provider: "", config: {} };
  return own.name === "provider" ? "" : (own.default ?? blankOf(own));
}

function valuesFor(own: FormField): Suggestion[] {
  const { shape, slot } = own;
  if (slot && shape.is !== "list") {
    return kindsFor(slot).map((kind) => ({
      label: classNameOf(kind.provider),
      detail: kind.label,
      help: kind.help,
      value: createComponent(kind),
    }));
  }
  const values =
    shape.is === "choice"
      ? shape.choices
      : shape.is === "flag"
        ? [true, false]
        : shape.is === "constant"
          ? [shape.value]
          : [];
  return values.map((value) => {
    const kind = own.name === "provider" ? findKind(String(value)) : undefined;
    return { label: String(value), detail: kind?.label, help: kind?.help, value };
  });
}

/** `from` and `to` enclose the word that is being typed, which is left out so that it cannot spoil the rest. */
export function suggestionsAt(text: string, from: number, to: number): Suggestion[] {
  const { path, isAtPropertyKey } = getLocation(`${text.slice(0, from)}""${text.slice(to)}`, from + 1);
  const rest = text.slice(to);
  const filler = isAtPropertyKey && !/^\s*:/.test(rest) ? '"":0,' : '""';
  const root: Json | undefined = parse(text.slice(0, from) + filler + rest);
  if (!isAtPropertyKey) {
    const own = fieldAt(root, path);
    return own ? valuesFor(own) : [];
  }
  const [holder, value] = [fieldAt(root, path.slice(0, -1)), getAt(root, path.slice(0, -1))];
  return (holder ? fieldsWithin(holder, value) : [])
    .filter(({ name, widget }) => widget !== "hidden" && !(isObject(value) && Object.hasOwn(value, name)))
    .map((own) => ({
      label: own.name,
      detail: own.title,
      help: own.description,
      key: own.name,
      value: startingValue(own),
    }));
}

/** What the field holds, where its value does not make that plain. */
function contentsOf({ name, shape, slot }: FormField): string | undefined {
  if (slot) return `${shape.is === "list" ? "Each is" : "Holds"} ${slot.map((type) => TYPE_NOUNS[type]).join(" or ")}.`;
  if (shape.is !== "choice" || name === "provider") return undefined;
  return `One of ${shape.choices.map((choice) => JSON.stringify(choice)).join(", ")}.`;
}

function defaultOf(own: FormField): string | undefined {
  const json = typeof own.default === "object" ? undefined : JSON.stringify(own.default);
  return json && json.length <= LONGEST_DEFAULT ? `Default: ${json}.` : undefined;
}

/** The title and help of the key or value at this offset. */
export function helpAt(text: string, offset: number): string | undefined {
  const { path, previousNode } = getLocation(text, offset);
  const own = previousNode && fieldAt(parse(text), path);
  if (!own?.title) return undefined;
  const help = [own.description, contentsOf(own), own.isRequired ? "Required." : defaultOf(own)]
    .filter(Boolean)
    .join(" ");
  return help ? `${own.title}: ${help}` : own.title;
}

import type { z } from "zod";
import { getAt, type Json, type Path } from "@/lib/base/json";
import { type FormField, formOf, optionFor, type Shape } from "./form";

function fieldIn(shape: Shape | undefined, value: Json | undefined, key: Path[number]): FormField | undefined {
  switch (shape?.is) {
    case "object":
      return shape.fields.find(({ name }) => name === key);
    case "list":
      return shape.item;
    case "map":
      return { ...shape.entry, title: "" };
    case "union":
      return fieldIn(optionFor(shape.options, value)?.shape, value, key);
    default:
      return undefined;
  }
}

/**
 * The place `path` in `value`, as its form labels it and as the start of a sentence: `“To” in item 2 of “Handoffs”`.
 * A key that the form has no title for is given as it is written.
 */
export function fieldTitle(schema: z.ZodObject, value: Json | undefined, path: Path): string {
  let shape: Shape | undefined = { is: "object", fields: formOf(schema) };
  let title = "";
  for (const [depth, key] of path.entries()) {
    const field = fieldIn(shape, getAt(value, path.slice(0, depth)), key);
    shape = field?.shape;
    if (typeof key === "number") title = `item ${key + 1} of ${title}`;
    else title = `“${field?.title || key}”${title && ` in ${title}`}`;
  }
  return title.replace(/^item/, "Item") || "This";
}

/** The keys that the object at `path` in `value` may have. */
export function keysAt(schema: z.ZodObject, value: Json | undefined, path: Path): string[] {
  const keysOf = (shape: Shape | undefined): string[] => {
    if (shape?.is === "union") return shape.options.flatMap((option) => keysOf(option.shape));
    return shape?.is === "object" ? shape.fields.map(({ name }) => name) : [];
  };
  const shape = path.reduce<Shape | undefined>(
    (outer, key, depth) => fieldIn(outer, getAt(value, path.slice(0, depth)), key)?.shape,
    { is: "object", fields: formOf(schema) },
  );
  return [...new Set(keysOf(shape))];
}

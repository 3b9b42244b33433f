import { z } from "zod";
import type { Json, JsonObject } from "@/lib/base/json";
import { memoizeByObject } from "@/lib/base/memoize";
import { type Component, type ComponentType, isComponent } from "./component";
import type { Kind } from "./kind";

/** What a field's `.meta()` may say. It travels in the JSON Schema, from which the inspector draws its form. */
export interface FieldHints {
  title?: string;
  description?: string;
  /**
   * `address` is a text that may hold a password, so a form applies it only once it is whole. `participant` names an
   * agent, `collection` a collection of documents, and `schema` is the JSON Schema of an object.
   * `bindings` is a tool's bound arguments, or a workbench's settings for single tools.
   */
  widget?:
    | "prose"
    | "code"
    | "secret"
    | "address"
    | "file"
    | "participant"
    | "collection"
    | "schema"
    | "bindings"
    | "hidden";
  /**
   * Every text in the field is a template. `instructions` are filled only in a team that declares inputs. With `item`, the
   * templates may use `{{item}}`, and on a slot so may those of the components in it.
   */
  template?: "always" | "instructions" | "item";
  /** Of a `code` field. */
  language?: "python" | "typescript" | "json";
  /** What an empty field shows. For an empty slot, what applies instead. */
  placeholder?: string;
  /** What its folded section says while this switch is on. The title, unless given. */
  summary?: string;
  /** The folded section that holds the field. Fields without one come first. */
  group?: string;
  /** The field holds components of these types. */
  slot?: ComponentType[];
  /** Python demands the key, so export writes the default, or null. */
  alwaysExported?: boolean;
}

declare module "zod" {
  interface GlobalMeta extends Omit<FieldHints, "title" | "description"> {}
}

export interface Field extends FieldHints {
  name: string;
  required: boolean;
  type?: string;
  default?: Json;
  enum?: Json[];
  minimum?: number;
  maximum?: number;
  items?: JsonObject;
}

/** A nested component. Its own kind checks its config. */
export const componentSchema = z.custom<Component>(isComponent, {
  error: ({ input }) =>
    input === undefined ? undefined : 'must be a component: an object with a "provider" text and a "config" object',
});

function fieldsIn(schema: z.ZodObject): Field[] {
  const { properties = {}, required = [] } = z.toJSONSchema(schema, { io: "input", unrepresentable: "any" }) as {
    properties?: Record<string, FieldHints>;
    required?: string[];
  };
  return Object.entries(properties).map(([name, field]) => ({ ...field, name, required: required.includes(name) }));
}

/** The kind's fields, in the order of its schema. */
export const fieldsOf = memoizeByObject((kind: Kind): Field[] => fieldsIn(kind.schema));

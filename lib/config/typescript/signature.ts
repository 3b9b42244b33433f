// What a TypeScript tool takes, read from its source. Nothing is run.

import type { Node, Program } from "@babel/types";
import { isObject, type JsonObject } from "@/lib/base/json";
import { spendOnJson, spendSteps, withStepLimit } from "@/lib/base/step-limit";
import { type SchemaField, schemaFields } from "../schema/json-schema";
import { docOf, documented, parameterDocs } from "./doc-comment";
import { findFunction } from "./find-function";
import { nameOf, parseProgram, problemAt } from "./syntax";
import { allowsUndefined, closedObject, constantOf, TypeSchemas } from "./type-schema";

export interface Signature {
  /** Absent for a default export that has no name. */
  functionName: string | undefined;
  description: string;
  parameters: JsonObject;
  /** The order of the arguments, for a function that takes them one by one and not as one object. */
  positions?: string[];
}

interface Parameter extends Omit<SchemaField, "name"> {
  /** Its name, or the braces that take it apart. */
  pattern: Node;
}

function readParameter(node: Node, types: TypeSchemas): Parameter {
  const pattern = node.type === "AssignmentPattern" ? node.left : node;
  const fallback = node.type === "AssignmentPattern" ? constantOf(node.right) : undefined;
  if (pattern.type === "RestElement") throw problemAt(node, "A tool cannot take “...”; take an array instead.");
  const annotation = "typeAnnotation" in pattern ? pattern.typeAnnotation : undefined;
  const type = annotation?.type === "TSTypeAnnotation" ? annotation.typeAnnotation : undefined;
  if (!type && (fallback === undefined || Array.isArray(fallback))) {
    throw problemAt(node, "This parameter has no type; declare one, as in input: { city: string }.");
  }
  const schema = {
    ...(type ? types.of(type) : { type: typeof fallback }),
    ...(fallback !== undefined && { default: fallback }),
  };
  const isOptional = pattern !== node || ("optional" in node && node.optional) || (type && allowsUndefined(type));
  return { pattern, schema: documented(schema, docOf(node)), isRequired: !isOptional };
}

/** A member that gets a default where the input is taken apart may be left out. */
function withDefault(field: SchemaField, pattern: Node): SchemaField {
  const properties = pattern.type === "ObjectPattern" ? pattern.properties : [];
  spendSteps(properties.length);
  const property = properties.find((each) => each.type === "ObjectProperty" && nameOf(each.key) === field.name);
  if (property?.type !== "ObjectProperty" || property.value.type !== "AssignmentPattern") return field;
  const value = constantOf(property.value.right);
  return { ...field, isRequired: false, schema: { ...field.schema, ...(value !== undefined && { default: value }) } };
}

function positional({ pattern, ...field }: Parameter): SchemaField {
  const name = nameOf(pattern);
  if (name) return { ...field, name };
  throw problemAt(pattern, "Declare the input as one object with named members, or give each parameter a name.");
}

function refuseImports({ body }: Program): void {
  const found = body.find(
    (node) => "source" in node && node.source && !(node.type === "ImportDeclaration" && node.importKind === "type"),
  );
  if (found) throw problemAt(found, "A TypeScript tool cannot import anything; put the code that it needs here.");
}

function readSignature(source: string, toolName: string | undefined): Signature {
  spendSteps(source.length);
  const program = parseProgram(source);
  refuseImports(program);
  const { name: functionName, node, statement } = findFunction(program, toolName);
  if (node.generator) throw problemAt(node, "A tool cannot be a generator; return its result instead.");
  const doc = docOf(statement);
  const described = parameterDocs(doc);
  const describe = (field: SchemaField): SchemaField => {
    const description = described.get(field.name);
    return description ? { ...field, schema: { description, ...field.schema } } : field;
  };
  const types = new TypeSchemas(program);
  const parameters = node.params.map((parameter) => readParameter(parameter, types));
  const head = { functionName, description: doc.text };
  const [input, ...others] = parameters;
  if (input && !others.length && isObject(input.schema.properties)) {
    const fields = schemaFields(input.schema, input.schema).map((field) => describe(withDefault(field, input.pattern)));
    const { additionalProperties } = input.schema;
    return { ...head, parameters: { ...closedObject(fields), additionalProperties } };
  }
  const fields = parameters.map(positional).map(describe);
  return { ...head, parameters: closedObject(fields), positions: fields.map(({ name }) => name) };
}

/** Throws a `SourceProblem` when the code cannot be a tool. */
export function signatureOf(source: string, toolName: string | undefined): Signature {
  return withStepLimit("Reading the code", () => spendOnJson(readSignature(source, toolName)));
}

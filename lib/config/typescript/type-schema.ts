// From TypeScript's types to JSON Schema, with no type checker: only what the source itself spells out is followed.

import type { Node, Program, TSEnumDeclaration, TSInterfaceDeclaration, TSTypeElement } from "@babel/types";
import { isObject, type Json, type JsonObject } from "@/lib/base/json";
import { spendSteps } from "@/lib/base/step-limit";
import {
  BIGINT_SCHEMA,
  literalOf,
  objectOf,
  type SchemaField,
  schemaFields,
  schemasIn,
  unionOf,
} from "../schema/json-schema";
import { docOf, documented } from "./doc-comment";
import { declarationIn, nameOf, problemAt } from "./syntax";

const KEYWORDS: Partial<Record<Node["type"], JsonObject>> = {
  TSStringKeyword: { type: "string" },
  TSNumberKeyword: { type: "number" },
  TSBigIntKeyword: BIGINT_SCHEMA,
  TSBooleanKeyword: { type: "boolean" },
  TSNullKeyword: { type: "null" },
  TSObjectKeyword: { type: "object" },
  TSUnknownKeyword: {},
  TSAnyKeyword: {},
};

/** Aliases that use each other can double a schema with each line. */
const MOST_TYPES = 5000;
const DEEPEST_NAMES = 50;

const UNSUPPORTED =
  "A model cannot fill in this type; use strings, numbers, booleans, literals, arrays, objects and unions of them.";

/** The value of an expression that is written out, such as a default. */
export function constantOf(node: Node | null | undefined): Json | undefined {
  switch (node?.type) {
    case "StringLiteral":
    case "NumericLiteral":
    case "BooleanLiteral":
      return node.value;
    case "TemplateLiteral":
      return node.expressions.length ? undefined : node.quasis[0]?.value.cooked;
    case "UnaryExpression":
      return node.operator === "-" && node.argument.type === "NumericLiteral" ? -node.argument.value : undefined;
    case "TSAsExpression":
      return constantOf(node.expression);
    case "ArrayExpression": {
      const items = node.elements.map(constantOf);
      return items.every((item) => item !== undefined) ? items : undefined;
    }
    default:
      return undefined;
  }
}

export function closedObject(fields: SchemaField[]): JsonObject {
  spendSteps(5 * fields.length);
  return { required: [], ...objectOf(fields, ({ schema }) => schema), additionalProperties: false };
}

export function allowsUndefined(node: Node): boolean {
  return node.type === "TSUndefinedKeyword" || (node.type === "TSUnionType" && node.types.some(allowsUndefined));
}

function valuesOf(schema: JsonObject): Json[] {
  if (schema.const !== undefined) return [schema.const];
  return Array.isArray(schema.enum) ? schema.enum : [];
}

/** Literals gather into one `enum`, which is how models know a choice best. */
function union(alternatives: JsonObject[]): JsonObject {
  const all = alternatives.flatMap((option) => (option.anyOf ? schemasIn(option.anyOf) : [option]));
  const values = [...new Set(all.flatMap(valuesOf))];
  const others = all.filter((option) => !valuesOf(option).length);
  return unionOf([...(values.length ? [literalOf({ enum: values }) ?? {}] : []), ...others]);
}

function enumSchema({ members }: TSEnumDeclaration): JsonObject {
  let next = 0;
  const values = members.map(({ initializer }) => {
    const value = initializer ? constantOf(initializer) : next;
    if (initializer && value === undefined) throw problemAt(initializer, "Write this member's value out.");
    next = Number(value) + 1;
    return value ?? null;
  });
  return literalOf({ enum: values }) ?? {};
}

export class TypeSchemas {
  /** An interface may be declared in several parts. */
  private readonly declarations = new Map<string, Node[]>();
  private readonly constants = new Map<string, Json | undefined>();
  private readonly open: string[] = [];
  private count = 0;

  constructor(program: Program) {
    for (const node of program.body.map(declarationIn)) {
      if (node.type === "VariableDeclaration") {
        for (const { id, init } of node.declarations) this.constants.set(nameOf(id) ?? "", constantOf(init));
      } else if (
        node.type === "TSInterfaceDeclaration" ||
        node.type === "TSTypeAliasDeclaration" ||
        node.type === "TSEnumDeclaration"
      ) {
        const parts = this.declarations.get(node.id.name) ?? [];
        parts.push(node);
        this.declarations.set(node.id.name, parts);
      }
    }
  }

  of(node: Node): JsonObject {
    if (++this.count > MOST_TYPES) throw problemAt(node, "The input is too large to show to a model; simplify it.");
    spendSteps(20);
    const schema = KEYWORDS[node.type] ?? this.compound(node);
    if (!schema) throw problemAt(node, UNSUPPORTED);
    return schema;
  }

  private compound(node: Node): JsonObject | undefined {
    switch (node.type) {
      case "TSTypeAnnotation":
      case "TSParenthesizedType":
      case "TSTypeAliasDeclaration":
        return this.of(node.typeAnnotation);
      case "TSTypeOperator":
        return node.operator === "readonly" ? this.of(node.typeAnnotation) : undefined;
      case "TSLiteralType":
        return literalOf({ const: constantOf(node.literal) }) ?? { type: "string" };
      case "TSUnionType":
        return union(node.types.filter((type) => !allowsUndefined(type)).map((type) => this.of(type)));
      case "TSIntersectionType":
        return closedObject(this.fieldsOf(node.types));
      case "TSArrayType":
        return { type: "array", items: this.of(node.elementType) };
      case "TSTupleType": {
        const prefixItems = node.elementTypes.map((type) => this.of(type));
        const { length } = prefixItems;
        // Some providers refuse an array without `items`.
        return { type: "array", prefixItems, items: union(prefixItems), minItems: length, maxItems: length };
      }
      case "TSNamedTupleMember":
        return node.optional ? undefined : this.of(node.elementType);
      case "TSTypeLiteral":
        return this.members(node.members);
      case "TSInterfaceDeclaration":
        return this.interface(node);
      case "TSEnumDeclaration":
        return enumSchema(node);
      case "TSTypeReference":
        return this.named(node.typeName, node.typeParameters?.params);
      case "TSExpressionWithTypeArguments":
        return this.named(node.expression, node.typeParameters?.params);
      case "TSIndexedAccessType":
        return node.indexType.type === "TSNumberKeyword" ? this.itemOfConstant(node.objectType) : undefined;
      default:
        return undefined;
    }
  }

  /** `(typeof UNITS)[number]` */
  private itemOfConstant(node: Node): JsonObject | undefined {
    if (node.type === "TSParenthesizedType") return this.itemOfConstant(node.typeAnnotation);
    return node.type === "TSTypeQuery"
      ? literalOf({ enum: this.constants.get(nameOf(node.exprName) ?? "") })
      : undefined;
  }

  private members(members: TSTypeElement[]): JsonObject {
    const fields: SchemaField[] = [];
    let additionalProperties: Json = false;
    for (const member of members) {
      const type = member.typeAnnotation?.typeAnnotation;
      if (member.type === "TSIndexSignature" && type) {
        additionalProperties = this.of(type);
        continue;
      }
      const name = member.type === "TSPropertySignature" && !member.computed ? nameOf(member.key) : undefined;
      if (name === undefined) throw problemAt(member, UNSUPPORTED);
      if (!type) throw problemAt(member, `“${name}” has no type; add one, as in ${name}: string.`);
      const isOptional = ("optional" in member && member.optional) || allowsUndefined(type);
      fields.push({ name, schema: documented(this.of(type), docOf(member)), isRequired: !isOptional });
    }
    return { ...closedObject(fields), additionalProperties };
  }

  private interface(node: TSInterfaceDeclaration): JsonObject {
    const own = this.members(node.body.body);
    const fields = [...this.fieldsOf(node.extends ?? []), ...schemaFields(own, own)];
    return { ...closedObject(lastOfEachName(fields)), additionalProperties: own.additionalProperties };
  }

  private fieldsOf(nodes: Node[]): SchemaField[] {
    const fields = nodes.flatMap((node) => {
      const schema = this.of(node);
      if (!isObject(schema.properties)) throw problemAt(node, "This must be an object type with named members.");
      return schemaFields(schema, schema);
    });
    return lastOfEachName(fields);
  }

  private named(identifier: Node, parameters: Node[] = []): JsonObject {
    const name = nameOf(identifier) ?? "";
    const [declaration, ...furtherParts] = this.declarations.get(name) ?? [];
    if (!declaration) {
      const schema = this.builtIn(name, parameters);
      if (schema) return schema;
      const remedy = name === "Date" ? "take a string and convert it" : "declare it in this code, or write it out";
      throw problemAt(identifier, `${name ? `“${name}”` : "This"} is not a type that a model can fill in; ${remedy}.`);
    }
    if (parameters.length) throw problemAt(identifier, `“${name}” is generic; write out the type that you mean.`);
    if (this.open.includes(name)) {
      throw problemAt(identifier, `“${name}” contains itself; write out its levels, or use unknown for the inner one.`);
    }
    if (this.open.push(name) > DEEPEST_NAMES)
      throw problemAt(identifier, "The types are nested too deeply; flatten them.");
    const schema = furtherParts.length
      ? closedObject(this.fieldsOf([declaration, ...furtherParts]))
      : this.of(declaration);
    this.open.pop();
    return schema;
  }

  private builtIn(name: string, [first, second]: Node[]): JsonObject | undefined {
    if (!first) return undefined;
    switch (name) {
      case "Array":
      case "ReadonlyArray":
        return { type: "array", items: this.of(first) };
      case "Readonly":
        return this.of(first);
      case "Partial":
      case "Required":
        return closedObject(this.fieldsOf([first]).map((field) => ({ ...field, isRequired: name === "Required" })));
      case "Pick":
      case "Omit": {
        const keys = new Set(second ? valuesOf(this.of(second)) : []);
        return closedObject(this.fieldsOf([first]).filter((field) => keys.has(field.name) === (name === "Pick")));
      }
      case "Record": {
        const [keys, schema] = [valuesOf(this.of(first)), second ? this.of(second) : {}];
        if (!keys.length) return { type: "object", additionalProperties: schema };
        return closedObject(keys.map((key) => ({ name: String(key), schema, isRequired: true })));
      }
      default:
        return undefined;
    }
  }
}

function lastOfEachName(fields: SchemaField[]): SchemaField[] {
  return [...new Map(fields.map((field) => [field.name, field])).values()];
}

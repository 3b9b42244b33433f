// The name that a key gets when it moves from a document to the secret store.

import { getAt, type Path, textOf } from "@/lib/base/json";
import { normalized } from "@/lib/base/normalize";
import type { Component } from "../component";
import { shortNameOf } from "../part-name";
import { componentAt } from "../walk";
import { withoutLiteralKeys } from "./credentials";
import type { CredentialField } from "./embedded-keys";

const LONGEST_PIECE = 32;

function asWords(text: string): string {
  const plain = normalized(text, "NFKD").replace(/\p{M}/gu, "");
  return plain
    .replace(/[^A-Za-z\d]+/g, "_")
    .slice(0, LONGEST_PIECE)
    .replace(/^_|_$/g, "")
    .toUpperCase();
}

function fieldName(root: Component, { path, isPart }: CredentialField): string {
  const name = path.findLast((step) => typeof step === "string") ?? "";
  // Some formats list headers and variables as `{name, value}`.
  const listed = name === "value" ? textOf(getAt(root, [...path.slice(0, -1), "name"])) : undefined;
  return asWords(isPart ? `${name}_key` : (listed ?? name)).replace(/^\d/, "_$&") || "KEY";
}

function ownerOf(root: Component, path: Path): Component {
  return componentAt(root, path) ?? (path.length ? ownerOf(root, path.slice(0, -1)) : root);
}

/**
 * Gives names such as `API_KEY_FOR_GPT_5`, after the field and its part. The `FOR` keeps a file from taking a name that
 * other teams fall back on, such as `OPENAI_API_KEY`, or one that the user is likely to set later.
 */
export function secretNamer(root: Component): (field: CredentialField) => string {
  // A part may be named after a value that holds its key.
  const scrubbed = withoutLiteralKeys(root);
  return (field) =>
    `${fieldName(scrubbed, field)}_FOR_${asWords(shortNameOf(ownerOf(scrubbed, field.path))) || "A_PART"}`;
}

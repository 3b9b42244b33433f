// A server's answer as AutoGen words it, with its images, sounds and embedded files as files.
import type { Annotations, CallToolResult, ContentBlock, EmbeddedResource } from "@modelcontextprotocol/client";
import mime from "mime";
import type { Json, JsonObject } from "@/lib/base/json";
import { pythonJson } from "@/lib/base/python-text";
import type { ToolFile, ToolOutput } from "../adapter";
import { DATA_KEY } from "./read-results";

/** AutoGen puts all base64 in the text, where one screenshot would fill a model's context. */
const MAX_INLINE_BASE64 = 8192;

interface Part {
  block: ContentBlock;
  file: ToolFile | undefined;
}

function nameFor(stem: string, mediaType: string): string {
  return `${stem}.${mime.getExtension(mediaType) ?? "bin"}`;
}

function fileOf(block: ContentBlock, place: number): ToolFile | undefined {
  if (block.type === "image" || block.type === "audio") {
    return { name: nameFor(`${block.type}-${place}`, block.mimeType), mediaType: block.mimeType, data: block.data };
  }
  if (block.type !== "resource") return undefined;
  const { resource } = block;
  const mediaType = resource.mimeType ?? ("text" in resource ? "text/plain" : "application/octet-stream");
  const ownName = /[^/]\/([^/?#]+\.\w+)(?:[?#]|$)/.exec(resource.uri)?.[1];
  const data = "text" in resource ? Buffer.from(resource.text).toString("base64") : resource.blob;
  return { name: ownName ?? nameFor(`resource-${place}`, mediaType), mediaType, data };
}

function inline(file: ToolFile | undefined): string {
  return file && file.data.length > MAX_INLINE_BASE64 ? `attached as ${file.name}` : (file?.data ?? "");
}

/** Python writes every field of a model, in the order of its class, with null for those that are not set. */
function fields(source: object, names: string[]): JsonObject {
  return Object.fromEntries(names.map((name) => [name, (source as JsonObject)[name] ?? null]));
}

function annotationsOf({ annotations }: { annotations?: Annotations }): Json {
  return annotations ? { ...fields(annotations, ["audience", "priority"]), ...annotations } : null;
}

/** A tool adapter leaves out a `meta` that is not set, and a workbench writes it as null. */
function metaOf({ _meta }: { _meta?: object }, unset: JsonObject = {}): JsonObject {
  return _meta ? { meta: _meta as JsonObject } : unset;
}

function resourceOf(block: EmbeddedResource, file: ToolFile | undefined, unsetMeta?: JsonObject): JsonObject {
  const { resource } = block;
  const body = "text" in resource ? { text: resource.text } : { blob: inline(file) };
  return {
    type: block.type,
    resource: { ...fields(resource, ["uri", "mimeType"]), ...metaOf(resource, unsetMeta), ...body },
    annotations: annotationsOf(block),
  };
}

function dump({ block, file }: Part): JsonObject {
  const rest = { annotations: annotationsOf(block), ...metaOf(block) };
  switch (block.type) {
    case "text":
      return { type: block.type, text: block.text, ...rest };
    case "image":
    case "audio":
      return { type: block.type, data: inline(file), mimeType: block.mimeType, ...rest };
    case "resource":
      return resourceOf(block, file);
    case "resource_link":
      return {
        ...fields(block, ["name", "title", "uri", "description", "mimeType", "size", "icons"]),
        ...rest,
        type: block.type,
      };
  }
}

/** A priority is a float in Python. Quotes within a string are escaped, so no text can match. */
function withFloatPriorities(json: string): string {
  return json.replace(/("audience": ?(?:null|\[[a-z", ]*\]), ?"priority": ?[01])(?=[,}])/g, "$1.0");
}

function workbenchText(part: Part): string {
  const { block, file } = part;
  switch (block.type) {
    case "text":
      return block.text;
    case "image":
      return `[Image: ${inline(file)}]`;
    case "audio":
      return `[Audio: attached as ${file?.name}]`;
    case "resource":
      return withFloatPriorities(
        JSON.stringify({ ...resourceOf(block, file, { meta: null }), ...metaOf(block, { meta: null }) }),
      );
    case "resource_link":
      return JSON.stringify(block);
  }
}

function outputOf(result: CallToolResult, write: (parts: Part[]) => string): ToolOutput {
  const { content, isError = false } = result;
  const parts = content.map((block, index) => ({ block, file: fileOf(block, index + 1) }));
  return { content: write(parts), isError, files: parts.flatMap(({ file }) => file ?? []) };
}

export function workbenchOutput(result: CallToolResult): ToolOutput {
  return outputOf(result, (parts) => parts.map(workbenchText).join("\n"));
}

/** For a step: the result's data, if it has any, without the words around it. */
export function dataOutput(result: CallToolResult): ToolOutput {
  const data = result._meta?.[DATA_KEY];
  const hasData = typeof data === "string" && data !== "{}" && !result.isError;
  return hasData ? outputOf(result, () => data) : workbenchOutput(result);
}

export function singleToolOutput(result: CallToolResult): ToolOutput {
  return outputOf(result, (parts) => withFloatPriorities(pythonJson(parts.map(dump))));
}

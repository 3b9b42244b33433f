import { TeamwrightError } from "@/lib/base/errors";
import { getAt, type JsonObject, omit } from "@/lib/base/json";
import type { ExactObject } from "@/lib/base/json/exact";
import { withStepLimit } from "@/lib/base/step-limit";
import { withUnderscores } from "@/lib/config/kinds/names";
import { type McpToolKind, mcpWorkbench } from "@/lib/config/kinds/tools/mcp";
import { configOf } from "@/lib/config/resolve";
import { alternativesOf, dereference, pick, schemaFields } from "@/lib/config/schema/json-schema";
import type { ToolAdapter, ToolContext } from "../adapter";
import { computeInQueue } from "../compute-queue";
import { exactArguments } from "../exact-arguments";
import { toolListLimit } from "../list-limit";
import { fitArguments } from "./arguments";
import type { ServerTool } from "./connection";
import { dataOutput, singleToolOutput, workbenchOutput } from "./content";
import { withServer } from "./shared-server";

/** With one of these at its top, a schema's own `properties` do not say which arguments the tool takes. */
const COMPOSITION = ["$ref", "anyOf", "oneOf", "allOf", "if", "patternProperties", "dependentSchemas"];

/** AutoGen's shape, with the definitions that it drops although the properties refer to them. */
function parametersOf(input: JsonObject): JsonObject {
  if (COMPOSITION.some((keyword) => keyword in input)) return omit(input, "$schema");
  const { properties = {}, required = [], additionalProperties = false } = input;
  return { type: "object", properties, required, additionalProperties, ...pick(input, ["$defs", "definitions"]) };
}

/** An override may know the tool by the name that an earlier release listed, such as `files_read` for `files.read`. */
function listedName(name: string, tools: ServerTool[], overrides: JsonObject): string {
  const shown = withUnderscores(name);
  const isOnlyOne = (): boolean => tools.filter((tool) => withUnderscores(tool.name) === shown).length === 1;
  return !getAt(overrides, [name]) && getAt(overrides, [shown]) && isOnlyOne() ? shown : name;
}

/** For a tool that takes nothing, a model may write a text that is no JSON object. */
function withDigits(args: JsonObject, context: ToolContext): ExactObject {
  return Object.keys(args).length ? exactArguments(args, context) : args;
}

export const mcpWorkbenchAdapter: ToolAdapter = {
  async list(context) {
    const { server_params, tool_overrides } = configOf(mcpWorkbench, context.tool);
    const tools = await withServer(server_params, context, (server, limits) =>
      server.listTools(limits, context.onNotice),
    );
    const withinLimit = toolListLimit("have the server offer fewer, or add only the ones you need as single tools");
    return tools.map(({ name, description, inputSchema }) =>
      withinLimit({
        name: listedName(name, tools, tool_overrides),
        description,
        parameters: parametersOf(inputSchema),
        checksOwnArguments: true,
      }),
    );
  },

  call(name, args, context) {
    return withServer(configOf(mcpWorkbench, context.tool).server_params, context, async (server, limits) => {
      const tools = await server.knownTools(limits);
      // The journal of a run that an earlier release began holds the names that the model was shown.
      const tool = tools.find((own) => own.name === name) ?? tools.find((own) => withUnderscores(own.name) === name);
      if (!tool) throw new TeamwrightError("not_found", `The MCP server no longer offers ${name}; use another tool.`);
      const fitted = await computeInQueue(context, () => fitArguments(withDigits(args, context), tool.inputSchema));
      return (context.isForStep ? dataOutput : workbenchOutput)(await server.callTool(tool, fitted, limits));
    });
  },
};

/** As in AutoGen, a single tool is sent only the arguments that its schema names. */
function namedIn(schema: JsonObject, args: ExactObject): ExactObject {
  const root = dereference(schema, schema);
  const fields = withStepLimit("Reading the schema", () =>
    [root, ...(alternativesOf(root) ?? [])].flatMap((part) => schemaFields(part, schema)),
  );
  const names = new Set(fields.map(({ name }) => name));
  return Object.fromEntries(Object.entries(args).filter(([key]) => names.has(key)));
}

export function mcpToolAdapter(kind: McpToolKind): ToolAdapter {
  return {
    async call(_name, args, context) {
      const { server_params, tool } = configOf(kind, context.tool);
      const fitted = await computeInQueue(context, () =>
        fitArguments(namedIn(tool.inputSchema, withDigits(args, context)), tool.inputSchema),
      );
      return (context.isForStep ? dataOutput : singleToolOutput)(
        await withServer(server_params, context, (server, limits) => server.callTool(tool, fitted, limits)),
      );
    },
  };
}

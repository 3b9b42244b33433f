// Each team as a tool that takes a task.
import { type CallToolResult, Server, type Tool } from "@modelcontextprotocol/server";
import { z } from "zod";
import { getAt, type JsonObject, omit } from "@/lib/base/json";
import { type Component, componentsIn, participantName } from "@/lib/config/component";
import { declaredInputs, inputsSchemaOf } from "@/lib/config/inputs";
import type { Outline } from "@/lib/config/outline";
import { modelText } from "@/lib/engine/message-text";
import { packageInfo } from "@/lib/package-root";
import { isChatMessage, textMessage } from "@/lib/protocol/messages";
import type { RunEvent } from "@/lib/protocol/run-events";
import type { Requester } from "@/lib/studio/runs/run-request";
import type { Studio } from "@/lib/studio/studio";
import type { Listing } from "@/lib/studio/teams/directory";
import { parse, publicFailure } from "../http/request";
import { mostSilentMs } from "../http/slow-json";
import { KEEP_ALIVE_MS } from "../http/streamed-answer";
import { type Ending, OneShotRun } from "../one-shot-run";

const EVERY_TEAM = 1_000_000;
const PROGRESS_LENGTH = 200;

const argumentsSchema = z.object({ task: z.string().min(1).describe("What the team should do") });
const inputSchema = z.toJSONSchema(argumentsSchema, { io: "input" }) as Tool["inputSchema"];

/** The team's inputs stand beside the task, less those that are fixed. */
function schemaWithInputs(team: Component | undefined, fixed: string[]): Tool["inputSchema"] {
  const declared = team && inputsSchemaOf(team);
  if (!declared) return inputSchema;
  const required = [declared.required ?? []]
    .flat()
    .filter((name) => !fixed.includes(String(name)))
    .filter((name) => getAt(declared, ["properties", String(name), "default"]) === undefined);
  return {
    ...omit(declared, "additionalProperties", "title", "description"),
    ...inputSchema,
    properties: {
      ...(omit(declaredInputs(team), ...fixed) as Tool["inputSchema"]["properties"]),
      ...inputSchema.properties,
    },
    required: [...new Set(["task", ...required.map(String)])],
  };
}

function toTool({ tool, model }: Listing, { component, description }: Outline, inputSchema: Tool["inputSchema"]): Tool {
  const members = componentsIn(component.config.participants).map(participantName);
  const purpose = description ?? (members.length ? `Its members are ${members.join(", ")}.` : "");
  return {
    name: tool,
    title: model,
    description: `Gives a task to the team “${model}”. ${purpose}`.trim(),
    inputSchema,
  };
}

/** A team that cannot be read, or that lacks a fixed input, is left out and does not hide the others. */
export async function listTools(studio: Studio): Promise<Tool[]> {
  const fixed = Object.keys(studio.sessions.fixedInputs);
  const { items } = await studio.teams.listStored({ limit: EVERY_TEAM });
  const outlines = new Map(items.map(({ id, outline }) => [id, outline]));
  const tools: Tool[] = [];
  for (const listing of await studio.directory.list()) {
    const outline = outlines.get(listing.id);
    const team = outline?.declaresInputs && (await studio.teams.findStored(listing.id))?.component;
    const hasFixed = fixed.every((name) => team && Object.hasOwn(declaredInputs(team), name));
    if (outline && hasFixed) tools.push(toTool(listing, outline, schemaWithInputs(team, fixed)));
  }
  return tools;
}

function describeProgress(event: RunEvent): string | undefined {
  if (event.type === "ModelCallStarted") return `${event.agent} is thinking`;
  if (event.type === "ToolCallStarted") return `${event.agent} calls ${event.tool.name}`;
  return isChatMessage(event) ? `${event.source}: ${modelText(event).slice(0, PROGRESS_LENGTH)}` : undefined;
}

function resultOf({ answer, cut, caveat }: Ending & { answer: string }): CallToolResult {
  const texts = cut
    ? [`The team did not finish. ${cut.message}`, answer && `Its answer so far:\n\n${answer}`]
    : [answer, caveat?.message];
  const content = texts.flatMap((text) => (text?.trim() ? { type: "text" as const, text } : []));
  return { content, ...((cut || caveat?.isFailure) && { isError: true }) };
}

/** The low-level server, because the tools are whatever teams there are when a client asks. */
export function createMcpServer(
  context: Omit<Requester, "source"> & { studio: Studio },
  onRun?: (runId: string) => Promise<void>,
): Server {
  const { studio } = context;
  const server = new Server({ name: "teamwright", version: packageInfo().version }, { capabilities: { tools: {} } });

  server.setRequestHandler("tools/list", async () => ({ tools: await listTools(studio) }));

  server.setRequestHandler("tools/call", async ({ params }, { mcpReq: { signal, notify } }) => {
    const progressToken = params._meta?.progressToken;
    let [progress, reportedAt] = [0, Date.now()];
    async function report(events: RunEvent[]): Promise<void> {
      if (progressToken === undefined) return;
      const messages = events.flatMap((event) => describeProgress(event) ?? []);
      // A client's timeout starts again at each notification, and one call may take longer than that.
      if (!messages.length && Date.now() - reportedAt >= Math.min(mostSilentMs(), KEEP_ALIVE_MS))
        messages.push("The team is still at work");
      for (const message of messages) {
        reportedAt = Date.now();
        await notify({ method: "notifications/progress", params: { progressToken, progress: ++progress, message } });
      }
    }
    try {
      const { id: teamId } = await studio.directory.get(params.name);
      const values = (params.arguments ?? {}) as JsonObject;
      const message = textMessage("user", parse(argumentsSchema, values).task);
      const run = await OneShotRun.start({ teamId, message, values }, context);
      await onRun?.(run.id);
      return resultOf(await run.finish(signal, report));
    } catch (error) {
      return { content: [{ type: "text", text: publicFailure(error).message }], isError: true };
    }
  });

  return server;
}

// Each team as a tool that takes a task.
import { Server, type Tool } from "@modelcontextprotocol/server";
import { z } from "zod";
import { textOf } from "@/lib/base/json";
import { type Component, componentsIn, participantName } from "@/lib/config/component";
import { modelText } from "@/lib/engine/message-text";
import { packageInfo } from "@/lib/package-root";
import { isChatMessage } from "@/lib/protocol/messages";
import type { RunEvent } from "@/lib/protocol/run-events";
import type { Studio } from "@/lib/studio/studio";
import type { Listing } from "@/lib/studio/teams/directory";
import { wholeAnswer } from "../answer";
import { Errand, textMessage } from "../errand";
import { parse, publicFailure } from "../request";

const EVERY_TEAM = 1_000_000;
const PROGRESS_LENGTH = 200;

const argumentsSchema = z.object({ task: z.string().min(1).describe("What the team should do") });
const inputSchema = z.toJSONSchema(argumentsSchema, { io: "input" }) as Tool["inputSchema"];

function toTool({ tool, model }: Listing, component: Component): Tool {
  const members = componentsIn(component.config.participants).map(participantName);
  const purpose =
    textOf(component.description) ??
    textOf(component.config.description) ??
    (members.length ? `Its members are ${members.join(", ")}.` : "");
  return {
    name: tool,
    title: model,
    description: `Gives a task to the team “${model}”. ${purpose}`.trim(),
    inputSchema,
  };
}

/** A team that cannot be read is left out, and does not hide the others. */
async function listTools(studio: Studio): Promise<Tool[]> {
  const { items } = await studio.teams.listStored({ limit: EVERY_TEAM });
  const components = new Map(items.map(({ id, component }) => [id, component]));
  return (await studio.directory.list()).flatMap((listing) => {
    const component = components.get(listing.id);
    return component ? toTool(listing, component) : [];
  });
}

function describeProgress(event: RunEvent): string | undefined {
  if (event.type === "ModelCallStarted") return `${event.agent} is thinking`;
  if (event.type === "ToolCallStarted") return `${event.agent} calls ${event.tool.name}`;
  return isChatMessage(event) ? `${event.source}: ${modelText(event).slice(0, PROGRESS_LENGTH)}` : undefined;
}

/** The low-level server, because the tools are whatever teams there are when a client asks. */
export function createMcpServer(studio: Studio, onRun?: (runId: string) => Promise<void>): Server {
  const server = new Server({ name: "teamwright", version: packageInfo().version }, { capabilities: { tools: {} } });

  server.setRequestHandler("tools/list", async () => ({ tools: await listTools(studio) }));

  server.setRequestHandler("tools/call", async ({ params }, { mcpReq: { signal, notify } }) => {
    const progressToken = params._meta?.progressToken;
    let progress = 0;
    async function report(event: RunEvent): Promise<void> {
      const message = describeProgress(event);
      if (progressToken === undefined || !message) return;
      await notify({
        method: "notifications/progress",
        params: { progressToken, progress: ++progress, message },
      });
    }
    try {
      const team = await studio.teams.get((await studio.directory.get(params.name)).id);
      const errand = await Errand.start(
        studio,
        team,
        textMessage("user", parse(argumentsSchema, params.arguments ?? {}).task),
      );
      await onRun?.(errand.runId);
      return { content: [{ type: "text", text: await wholeAnswer(team.component, errand.follow(signal), report) }] };
    } catch (error) {
      return { content: [{ type: "text", text: publicFailure(error).message }], isError: true };
    }
  });

  return server;
}

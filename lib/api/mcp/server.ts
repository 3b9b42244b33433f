// Each team as a tool that takes a task.
import { Server } from "@modelcontextprotocol/sdk/server/index.js";
import { CallToolRequestSchema, ListToolsRequestSchema, type Tool } from "@modelcontextprotocol/sdk/types.js";
import { z } from "zod";
import { componentsIn, participantName, textOf } from "@/lib/config/component";
import { isChatMessage } from "@/lib/config/messages";
import type { RunEvent } from "@/lib/config/run-events";
import { modelText } from "@/lib/engine/message-text";
import { packageInfo } from "@/lib/package-root";
import type { Listing } from "@/lib/studio/directory";
import type { Studio } from "@/lib/studio/studio";
import { wholeAnswer } from "../answer";
import { Errand, textMessage } from "../errand";
import { parse, publicFailure } from "../request";

const PROGRESS_LENGTH = 200;

const argumentsSchema = z.object({ task: z.string().min(1).describe("What the team should do") });
const inputSchema = z.toJSONSchema(argumentsSchema, { io: "input" }) as Tool["inputSchema"];

async function toTool(studio: Studio, { id, tool, model }: Listing): Promise<Tool[]> {
  // A team that cannot be read must not hide the others.
  const component = await studio.teams.get(id).then(
    (team) => team.component,
    () => undefined,
  );
  if (!component) return [];
  const members = componentsIn(component.config.participants).map(participantName);
  const purpose =
    textOf(component.description) ??
    textOf(component.config.description) ??
    (members.length ? `Its members are ${members.join(", ")}.` : "");
  return [
    { name: tool, title: model, description: `Gives a task to the team “${model}”. ${purpose}`.trim(), inputSchema },
  ];
}

function describeProgress(event: RunEvent): string | undefined {
  if (event.type === "ModelCallStarted") return `${event.agent} is thinking`;
  if (event.type === "ToolCallStarted") return `${event.agent} calls ${event.tool.name}`;
  return isChatMessage(event) ? `${event.source}: ${modelText(event).slice(0, PROGRESS_LENGTH)}` : undefined;
}

/** The low-level server, because the tools are whatever teams there are when a client asks. */
export function createMcpServer(studio: Studio, onRun?: (runId: string) => Promise<void>): Server {
  const server = new Server({ name: "teamwright", version: packageInfo().version }, { capabilities: { tools: {} } });

  server.setRequestHandler(ListToolsRequestSchema, async () => {
    const listings = await studio.directory.list();
    return { tools: (await Promise.all(listings.map((listing) => toTool(studio, listing)))).flat() };
  });

  server.setRequestHandler(CallToolRequestSchema, async ({ params }, { signal, sendNotification }) => {
    const progressToken = params._meta?.progressToken;
    let progress = 0;
    async function report(event: RunEvent): Promise<void> {
      const message = describeProgress(event);
      if (progressToken === undefined || !message) return;
      await sendNotification({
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

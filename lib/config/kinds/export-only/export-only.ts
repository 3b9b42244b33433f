// AutoGen's kinds that have no behaviour here. They are kept whole, drawn with a plain name, and exported.
import { z } from "zod";
import { textOf } from "@/lib/base/json";
import type { ComponentType } from "../../component";
import type { Kind } from "../../kind";
import { bedrock, hostedAgent } from "./defaults";
import { mem0, redis } from "./memories";

type Row = [
  provider: string,
  label: string,
  icon: string,
  more?: Pick<Kind, "aliases" | "fillForExport" | "replacement">,
];

const ROWS: Partial<Record<ComponentType, Row[]>> = {
  agent: [["autogen_ext.agents.openai.OpenAIAgent", "OpenAI hosted agent", "bot", hostedAgent]],
  model: [
    ["autogen_ext.models.anthropic.AnthropicBedrockChatCompletionClient", "Anthropic on Bedrock", "cpu", bedrock],
  ],
  tool: [["autogen_ext.tools.azure.AzureAISearchTool", "Azure AI Search", "search"]],
  memory: [
    ["autogen_ext.memory.mem0.Mem0Memory", "Mem0 memory", "book-open", mem0],
    [
      "autogen_ext.memory.redis_memory.RedisMemory",
      "Redis memory",
      "book-open",
      { ...redis, aliases: ["autogen_ext.memory.redis.RedisMemory"] },
    ],
  ],
};

export const exportOnlyKinds: Kind[] = Object.entries(ROWS).flatMap(([type, rows]) =>
  rows.map(
    ([provider, label, icon, more]): Kind => ({
      ...more,
      provider,
      type: type as ComponentType,
      label,
      icon,
      help: "Kept and exported as it is. Not yet runnable in Teamwright.",
      schema: z.object({}),
      runnable: false,
      summary: (config) => textOf(config.name) ?? textOf(config.model),
    }),
  ),
);

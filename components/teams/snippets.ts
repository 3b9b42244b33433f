// Programs that call one team. A team's name is data in each of them, whatever it holds.
import { type JsonObject, textOf } from "@/lib/base/json";
import { pythonString } from "@/lib/base/python-text";

export interface SnippetTarget {
  origin: string;
  id: string;
  model: string;
  tool: string;
  listedTool: string;
  key: string;
  /** An example of the team's inputs, if it has any. */
  inputs?: JsonObject | undefined;
}

export interface Snippet {
  label: string;
  help: string;
  code: string;
}

const TASK = "Hello!";

const shellWord = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

export function snippetsFor({
  origin,
  id,
  model,
  tool,
  listedTool,
  key,
  inputs,
}: SnippetTarget): [Snippet, ...Snippet[]] {
  const authorization = `Bearer ${key}`;
  // OpenAI's clients take only texts as metadata.
  const texts = Object.entries(inputs ?? {}).map(
    ([name, value]) => [name, textOf(value) ?? JSON.stringify(value)] as const,
  );
  const metadata = inputs && Object.fromEntries(texts);
  const metadataIn = (quote: (text: string) => string): string =>
    `{${texts.map(([name, text]) => `${quote(name)}: ${quote(text)}`).join(", ")}}`;
  return [
    {
      label: "curl",
      help: "The team is a model in OpenAI's protocol, so any chat client can use it. The id in its name keeps the call with this team.",
      code: `curl ${origin}/v1/chat/completions \\
  -H "Authorization: ${authorization}" \\
  -H "Content-Type: application/json" \\
  -d ${shellWord(JSON.stringify({ model, messages: [{ role: "user", content: TASK }], metadata }))}`,
    },
    {
      label: "Python",
      help: "Needs pip install openai. To run the team on AutoGen itself, choose Export → Python script.",
      code: `from openai import OpenAI

client = OpenAI(
    base_url="${origin}/v1",
    api_key="${key}",
)
reply = client.chat.completions.create(
    model=${pythonString(model)},
    messages=[{"role": "user", "content": "${TASK}"}],${metadata ? `\n    metadata=${metadataIn(pythonString)},` : ""}
)
print(reply.choices[0].message.content)`,
    },
    {
      label: "Node",
      help: "Needs npm install openai.",
      code: `import OpenAI from "openai";

const client = new OpenAI({
  baseURL: "${origin}/v1",
  apiKey: "${key}",
});
const stream = await client.chat.completions.create({
  model: ${JSON.stringify(model)},
  messages: [{ role: "user", content: "${TASK}" }],${metadata ? `\n  metadata: ${metadataIn(JSON.stringify)},` : ""}
  stream: true,
});
for await (const chunk of stream) {
  process.stdout.write(chunk.choices[0]?.delta.content ?? "");
}`,
    },
    {
      label: "MCP",
      help: `Add this to an MCP client's settings. The team is listed as the tool ${listedTool}. In a program, call it ${tool}, which never moves to another team.${inputs ? ` The inputs are arguments beside the task: ${Object.keys(inputs).join(", ")}.` : ""}`,
      code: JSON.stringify(
        {
          mcpServers: { teamwright: { type: "http", url: `${origin}/mcp`, headers: { Authorization: authorization } } },
        },
        null,
        2,
      ),
    },
    {
      label: "REST",
      help: "A session remembers the conversation, and a run's events show every step. /api/openapi.json has all the routes.",
      code: `api() { curl -sN -H "Authorization: ${authorization}" "${origin}/api$@"; }
id() { cut -d '"' -f 4; }

session=$(api /sessions -d ${shellWord(`{"teamId": "${id}"${inputs ? `, "inputs": ${JSON.stringify(inputs)}` : ""}}`)} | id)
run=$(api "/sessions/$session/runs" -d '{"task": "${TASK}"}' | id)
api "/runs/$run/events"`,
    },
  ];
}

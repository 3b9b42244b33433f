// A small complete component of each AutoGen kind: its starter, and a value for whatever the starter leaves open.
import { classNameOf } from "@/lib/config/component";
import { fieldsOf } from "@/lib/config/fields";
import { createComponent } from "@/lib/config/registry";
import { assistant, component, condition, model, roundRobin } from "@/testing/components";

const ADDRESS = "http://127.0.0.1:9";
const client = model(`${ADDRESS}/v1`);
const agents = [assistant("ann", client, { handoffs: [{ target: "bob" }] }), assistant("bob", client)];
const executor = component("autogen_ext.code_executors.local.LocalCommandLineCodeExecutor", "code_executor");
const tool = { name: "look", inputSchema: { type: "object", properties: {} } };

const SLOTS = {
  model_client: client,
  client,
  participants: agents,
  agent: agents[1],
  wrapped_agent: agents[1],
  team: roundRobin(agents),
  conditions: [condition("MaxMessageTermination", { max_messages: 2 })],
};

const CONFIGS = {
  GraphFlow: { graph: { nodes: { ann: { name: "ann", edges: [{ target: "bob" }] }, bob: { name: "bob" } } } },
  AzureOpenAIChatCompletionClient: { model: "gpt-4o", azure_endpoint: ADDRESS },
  AnthropicBedrockChatCompletionClient: {
    model: "claude-3-5-sonnet-20240620",
    bedrock_info: { aws_region: "eu-west-1", aws_access_key: "one", aws_secret_key: "two" },
  },
  AzureTokenProvider: { provider_kind: "DefaultAzureCredential", scopes: [`${ADDRESS}/.default`] },
  CodeExecutorAgent: { name: "runner", code_executor: executor },
  OpenAIAgent: { name: "hosted", model: "gpt-4o" },
  FunctionTool: { source_code: "def double(n: int) -> int:\n    return 2 * n" },
  PythonCodeExecutionTool: { executor },
  StdioMcpToolAdapter: { server_params: { command: "server" }, tool },
  SseMcpToolAdapter: { server_params: { url: `${ADDRESS}/sse` }, tool },
  StreamableHttpMcpToolAdapter: { server_params: { url: `${ADDRESS}/mcp` }, tool },
  McpWorkbench: { server_params: { command: "server" } },
};

/** The kinds that the oracle cannot load, and why. */
export const UNLOADABLE = {
  MultimodalWebSurfer: "needs the web-surfer extra",
  FileSurfer: "needs the file-surfer extra",
  AzureAISearchTool: "needs a credential, which export leaves out",
  ChromaDBVectorMemory: "needs the chromadb extra",
  Mem0Memory: "needs the mem0 extra",
  RedisMemory: "AutoGen cannot load it from a config",
  DiskCacheStore: "needs the diskcache extra",
  RedisStore: "needs the redis extra",
  DockerCommandLineCodeExecutor: "needs the docker extra",
  JupyterCodeExecutor: "needs the jupyter-executor extra",
  DockerJupyterCodeExecutor: "AutoGen cannot load it from a config",
};

export function sampleOf(kind) {
  const open = fieldsOf(kind).filter(({ name, required }) => required && name in SLOTS);
  const slots = Object.fromEntries(open.map(({ name }) => [name, SLOTS[name]]));
  return createComponent(kind, { ...slots, ...CONFIGS[classNameOf(kind.provider)] });
}

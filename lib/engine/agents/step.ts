import { type ErrorCode, isTeamwrightError } from "@/lib/base/errors";
import type { JsonObject } from "@/lib/base/json";
import { stringifyExact } from "@/lib/base/json/exact";
import { withStepLimit } from "@/lib/base/step-limit";
import type { ConfigOf } from "@/lib/config/kind";
import { stepAgent } from "@/lib/config/kinds/agents/step";
import { argumentProblems } from "@/lib/config/steps/arguments";
import { boundForStep, chooseTool, sqlDialectOf } from "@/lib/config/steps/called-tool";
import type { ChatMessage } from "@/lib/protocol/messages";
import { attemptPlace, STEP_RESULT } from "@/lib/protocol/step-turns";
import { type Builder, implement } from "../builder";
import type { Agent, AgentResponse, Tool, Workbench } from "../contracts";
import type { ToolResult } from "../effects";
import type { Scope } from "../scope";
import { STATE_VERSION, type StateReader } from "../state";
import { boundIn } from "../tools/bindings";
import { runToolCalls } from "../tools/run-tool-calls";
import { type Delegates, loadDelegates, saveDelegates } from "./delegate-state";
import { SQL_PARAMETERS, sqlArguments, toolArguments } from "./step-arguments";
import { StepFailure } from "./step-failure";

type Config = ConfigOf<typeof stepAgent>;

/** Any other failure to list a tool, such as a missing secret, is a fault of the team, which no edge should hide. */
const TOOL_FAULTS: ErrorCode[] = ["run_failed", "unavailable", "not_found", "invalid_file"];

const finalError = (content: string): ToolResult => ({ content, isError: true, isFinal: true });

class Step implements Agent {
  readonly role = "agent";
  readonly name: string;
  readonly description: string;
  private readonly workbench: Workbench;
  private readonly delegates: Delegates;

  constructor(
    private readonly config: Config,
    builder: Builder,
  ) {
    this.name = config.name;
    this.description = config.description;
    this.workbench = builder.tools(config.tool, { isForStep: true });
    this.delegates = builder.delegates;
  }

  async respond(_messages: ChatMessage[], scope: Scope): Promise<AgentResponse> {
    const [message, emitted] = await scope.gather((turn) => this.takeTurn(turn));
    return { message, inner: emitted.filter((item) => item !== message) };
  }

  private async takeTurn(turn: Scope): Promise<ChatMessage> {
    const { name, retries, retry_seconds: seconds } = this.config;
    for (let index = 0; ; index++) {
      const scope = turn.at(attemptPlace(index));
      const { content, isError, isFinal } = await this.attempt(scope);
      if (!isError) return turn.emit("result", { source: name, metadata: STEP_RESULT, content, type: "TextMessage" });
      if (isFinal || index === retries) throw new StepFailure(name, content, index + 1);
      const reason = `The step “${name}” failed, and tries again in ${seconds} s (retry ${index + 1} of ${retries}).`;
      await turn.effects.pause({ key: scope.key("pause"), agent: name, seconds, reason }, turn.signal);
    }
  }

  /** A server or a database that is down fails already as its tools are listed, which is as much an error of the tool. */
  private async attempt(scope: Scope): Promise<ToolResult> {
    const tools = await this.workbench.listTools(scope).catch((error: unknown) => {
      scope.signal.throwIfAborted();
      if (!isTeamwrightError(error) || !TOOL_FAULTS.includes(error.code)) throw error;
      return error.message;
    });
    if (typeof tools === "string") return { content: tools, isError: true };
    const named = tools.map((tool) => ({ name: tool.schema.name, ownName: tool.ownName, tool }));
    const chosen = chooseTool(this.config, named);
    if (typeof chosen === "string") return finalError(chosen);
    const mismatch = this.mismatchWith(chosen.tool);
    return mismatch ? finalError(mismatch) : this.call(chosen.tool, scope);
  }

  /** An argument that the tool lacks would be dropped, as a model's is, and the call would seem to succeed. */
  private mismatchWith({ schema }: Tool): string {
    const bound = boundForStep(this.config);
    return withStepLimit(`Checking the arguments of ${this.name}`, () =>
      argumentProblems(this.config.arguments, schema),
    )
      .filter(({ path }) => !bound.includes(path.join(".")))
      .map(({ message }) => message)
      .join(" ");
  }

  private async call(listed: Tool, scope: Scope): Promise<ToolResult> {
    const { name: source, arguments: written } = this.config;
    const dialect = sqlDialectOf(this.config);
    const schema = dialect ? { ...listed.schema, parameters: SQL_PARAMETERS } : listed.schema;
    const args = dialect
      ? sqlArguments(written, dialect, source, scope)
      : toolArguments(written, schema.parameters, source, scope);
    // Arguments that the tool refuses to read never reach it, and would be the same the next time.
    let isFinal = true;
    const tool: Tool = {
      ...listed,
      schema,
      async invoke(invocation, place) {
        const result = await listed.invoke({ ...invocation, isForStep: true }, place);
        isFinal = result.isFinal === true;
        return result;
      },
    };
    const id = scope.effects.idAt(scope.key("call"));
    const drafted = [{ id, name: schema.name, arguments: stringifyExact(args) }];
    const request = { source, content: drafted, ...boundIn(drafted, [tool], source, scope) };
    const calls = scope.emit("request", { ...request, type: "ToolCallRequestEvent" }).content;
    const { results } = await runToolCalls({ agent: source, calls, tools: [tool] }, scope);
    const [result] = scope.emit("results", { source, content: results, type: "ToolCallExecutionEvent" }).content;
    return { content: result?.content ?? "", isError: result?.is_error !== false, isFinal };
  }

  saveState(): JsonObject {
    return { type: "BaseState", version: STATE_VERSION, ...saveDelegates(this.delegates) };
  }

  loadState(state: unknown, reader: StateReader): void {
    loadDelegates(this.delegates, state, reader);
  }

  reset(): void {}
}

export const step = implement(stepAgent, (config, builder) => new Step(config, builder));

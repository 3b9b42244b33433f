import type { Component } from "@/lib/config/component";
import type { Protection, Stub } from "@/lib/config/evals/test-case";
import { typeOf } from "@/lib/config/registry";
import { canBeLive, liveNameOf, mayActOnWorld } from "@/lib/config/side-effects";
import type { Effects, HumanCall, ToolCall, ToolResult } from "@/lib/engine/effects";
import type { Answer } from "@/lib/protocol/run-events";
import { Stubs } from "./stubs";

const UNAPPROVED = "it would really be made, and nobody is here to approve it. Add an approval to the test case.";

type StubbedResult = ToolResult & Required<Pick<ToolResult, "stubbed">>;

function resultOf({ result, isError = false, isRecorded }: Stub): StubbedResult {
  return { content: result, isError, stubbed: isRecorded ? "recorded" : "stub" };
}

/** It can become a run's answer, so it leaves out the tool's name, which a check may look for. */
const PLACEHOLDER: StubbedResult = {
  content: "[Placeholder] This is a test, so the tool was not called. Go on as if the call had succeeded.",
  isError: false,
  stubbed: "placeholder",
};

/**
 * Keeps one run from acting on the world, and from waiting for anything but the answer to a question. It only decides.
 * The effects below it get each call with its answer, so they record and count it like any other.
 */
export class Protector {
  private readonly stubs: Stubs;

  constructor(private readonly protection: Protection) {
    this.stubs = new Stubs(protection.stubs ?? []);
  }

  wrap(effects: Effects): Effects {
    return {
      callModel: (call, signal) => effects.callModel({ ...call, skipsCache: true }, signal),
      callTool: (call, signal) => effects.callTool({ ...call, ...this.decide(call) }, signal),
      hasStub: (call) => !this.isLive(call.name, call.tool) && this.stubs.hasWritten(call),
      askHuman: (call, signal) => effects.askHuman({ ...call, answer: this.answer(call) }, signal),
      listTools: effects.listTools.bind(effects),
      queryMemory: effects.queryMemory.bind(effects),
      pause: effects.pause.bind(effects),
      beginTurn: effects.beginTurn.bind(effects),
      now: effects.now.bind(effects),
      isRevised: effects.isRevised.bind(effects),
      idAt: effects.idAt.bind(effects),
      noteStop: effects.noteStop.bind(effects),
      noteDecision: effects.noteDecision.bind(effects),
      noteForEach: effects.noteForEach.bind(effects),
      recallForEach: effects.recallForEach.bind(effects),
      emit: effects.emit.bind(effects),
      emitChunk: effects.emitChunk.bind(effects),
    };
  }

  private isLive(name: string, tool: Component): boolean {
    const { liveTools = [] } = this.protection;
    if (!liveTools.length || !canBeLive(tool)) return false;
    return liveTools === "all" || liveTools.includes(name) || liveTools.includes(liveNameOf(tool));
  }

  /** A recorded result never answers for a harmless tool, because it would hide a change to that tool. */
  private decide(call: ToolCall): Pick<ToolCall, "stub" | "mayRepeat"> {
    const mayAct = mayActOnWorld(call.tool);
    if (this.isLive(call.name, call.tool)) return { mayRepeat: !mayAct };
    const stub = this.stubs.take(`${call.key} ${call.callId}`, call, { takesRecorded: mayAct });
    if (!stub && !mayAct) return { mayRepeat: true };
    const result = stub ? resultOf(stub) : PLACEHOLDER;
    const isCode = typeOf(call.tool) === "code_executor";
    return { stub: { ...result, ...(isCode && { exitCode: Number(result.isError) }) }, mayRepeat: true };
  }

  private answer({ key, question, tool }: HumanCall): Answer | undefined {
    if (question.kind === "question") return undefined;
    const { name } = question.tool;
    if (question.kind === "result") {
      const stub = this.stubs.take(`${key} ${question.tool.call_id}`, question.tool, { takesRecorded: true });
      const { content, isError, stubbed } = stub ? resultOf(stub) : PLACEHOLDER;
      return { content, stubbed, ...(isError && { approve: false }) };
    }
    const { approvals = [] } = this.protection;
    const given = approvals.find((one) => one.tool === name) ?? approvals.find((one) => one.tool === undefined);
    if (given) return { approve: given.approve, ...(given.reason && { content: given.reason }) };
    // An agent that works as a tool may reach any tool that is live.
    const wouldAct = tool ? this.isLive(name, tool) && mayActOnWorld(tool) : Boolean(this.protection.liveTools?.length);
    return wouldAct ? { approve: false, content: UNAPPROVED } : { approve: true };
  }
}

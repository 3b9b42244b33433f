// The package's entry: teams in any Node program, and kinds of your own.
export { z } from "zod";
export { TeamwrightError } from "./base/errors";
export type { Component } from "./config/component";
export { type LoadOptions, loadTeam } from "./local/load-team";
export type { RunOptions, Team } from "./local/team";
export { type AgentDefinition, defineAgent } from "./plugins/agent";
export type { Plugin } from "./plugins/definition";
export { defineMemory, type MemoryDefinition } from "./plugins/memory";
export { type ConditionDefinition, type ContextDefinition, defineCondition, defineContext } from "./plugins/rules";
export { defineTool, type ToolDefinition } from "./plugins/tool";
export type { ChatMessage, ChunkEvent, LlmMessage, Message, Task, TaskResult } from "./protocol/messages";
export type { Answer, Question } from "./protocol/run-events";

// The one place where names and schemas are fitted to a provider. Above it, everything has its true name.

import { memoizeByObject } from "@/lib/base/memoize";
import type { Component } from "@/lib/config/component";
import type { ModelRequest } from "@/lib/engine/effects";
import type { FunctionCall, ToolSchema } from "@/lib/protocol/messages";
import type { Habits } from "../habits/habits";
import { LIMIT_PATTERNS, type Limit, type Limits, limitsOf } from "../habits/tool-limits";
import { fitHistory, speakerFitter } from "./history";
import { COMMON_NAME, nearestName } from "./names";
import { FittedTools } from "./tools";

export interface FittedRequest extends ModelRequest {
  /** The tools that this model was last offered. They are the request's own, if it has any. */
  lastTools: ToolSchema[];
}

export interface FitResult {
  request: FittedRequest;
  /** The model's call under its true names. */
  fromProvider(call: FunctionCall): FunctionCall;
}

const limitSets = new Map<string, Limits>();

/** One object for each set, since fitted schemas are kept by it. */
function setOf(limits: Limit[]): Limits {
  const key = [...new Set(limits)].sort().join();
  const set = limitSets.get(key) ?? new Set(limits);
  limitSets.set(key, set);
  return set;
}

/** For one model. It turns a request into a function that fits it under any habits. */
export function fitterFor(client: Component): (request: ModelRequest) => (habits: Habits) => FitResult {
  const known = limitsOf(client);
  const fitSpeaker = speakerFitter(client);
  /** A reflection offers no tools, and its history must read as it did in the request before. */
  let lastTools: ToolSchema[] = [];

  function fitTo(request: ModelRequest, tools: FittedTools): FitResult {
    const { messages, responseFormat: format } = request;
    return {
      request: {
        ...request,
        messages: fitHistory(messages, tools, fitSpeaker),
        tools: request.tools.length ? tools.shown : [],
        lastTools: tools.shown,
        ...(format?.type === "json_schema" && {
          responseFormat: { ...format, name: nearestName(format.name, COMMON_NAME) },
        }),
      },
      fromProvider: (call) => tools.fromProvider(call),
    };
  }

  return (request) => {
    if (request.tools.length) lastTools = request.tools;
    const offered = lastTools;
    const fitUnder = memoizeByObject((limits: Limits) => fitTo(request, new FittedTools(offered, limits)));
    return (habits) => fitUnder(setOf([...known, ...[...LIMIT_PATTERNS.keys()].filter((limit) => habits.has(limit))]));
  };
}

import { messageOf } from "@/lib/base/errors";
import { getAt } from "@/lib/base/json";
import { typeScriptTool } from "@/lib/config/kinds/tools/typescript-tool";
import { configOf } from "@/lib/config/resolve";
import { signatureOf } from "@/lib/config/typescript/signature";
import { confinementFor } from "@/lib/sandbox/confine";
import type { ToolAdapter } from "../adapter";
import { argumentsForCode } from "../exact-arguments";
import { enqueueInSession } from "../session-queue";
import { fetchThrough, refuseFetch } from "./fetch";
import { ToolThread } from "./thread";

const STATE_LOST_NOTICE = "Its variables start afresh on the next call.";

export const typeScriptAdapter: ToolAdapter = {
  async call(_name, args, context) {
    const { tool, workspace, signal, guard, onNotice } = context;
    const { name, source_code: source, timeout: timeoutSeconds, memory_mb: memoryMb } = configOf(typeScriptTool, tool);
    const { functionName, parameters, positions } = signatureOf(source, name);
    const { network, environment: secrets = {} } = await confinementFor(context);
    const setup = { source, functionName, memoryMb, secrets };
    const given = argumentsForCode(args, parameters, context);
    const values = positions?.map((position) => getAt(given, [position])) ?? [given];
    const fetch = network ? fetchThrough(guard) : refuseFetch;
    // A tool whose code, grants or secrets have changed gets a new thread.
    const key = `typescript ${JSON.stringify([name, setup, network])}`;

    return enqueueInSession(workspace, key, async () => {
      const thread = await workspace.keep(key, async () => new ToolThread(setup));
      const { content, isError, isBroken, log } = await thread
        .call({ values, timeoutSeconds, signal, fetch })
        .catch((error: unknown) => ({ content: messageOf(error), isError: true, isBroken: true, log: "" }));
      if (log) onNotice(`${name ?? functionName} logged:\n${log.trimEnd()}`);
      if (!isBroken) return { content, isError };
      await workspace.drop(key);
      return { content: `${content} ${STATE_LOST_NOTICE}`, isError, isOutcomeUnknown: isError };
    });
  },
};

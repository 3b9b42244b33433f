import { localExecutor } from "@/lib/config/kinds/tools/executors";
import { configOf } from "@/lib/config/resolve";
import { adapterOf } from "./executor";
import { runScripts } from "./run-scripts";
import { sandboxed, sandboxHost } from "./sandbox-host";

export const localAdapter = adapterOf({
  ...sandboxed,
  run(blocks, context) {
    const { timeout, cleanup_temp_files } = configOf(localExecutor, context.tool);
    return runScripts(blocks, { ...sandboxHost(context, timeout), keepsScripts: !cleanup_temp_files });
  },
});

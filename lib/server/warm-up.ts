import { openAiModel } from "@/lib/config/kinds/models";
import { modelAdapters } from "@/lib/models";

/** Long enough for whoever waits for the server to get their answer first. */
const DELAY_MS = 200;

/** Loads what nearly every first run would wait for. A failure is left for the run that needs the module to report. */
export function warmUpRuns(): void {
  const load = (): unknown =>
    Promise.allSettled([modelAdapters.get(openAiModel.provider)?.(), import("@pydantic/genai-prices")]);
  setTimeout(load, DELAY_MS).unref();
}

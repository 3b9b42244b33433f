import { APIConnectionError, APIConnectionTimeoutError, APIError } from "openai";
import { messageOf, systemCodeOf, TeamwrightError } from "@/lib/config/errors";
import type { ResolvedKey } from "@/lib/security/credentials";

interface Target {
  model: string;
  address: string;
  key: ResolvedKey;
}

export function explainFailure(error: unknown, { model, address, key }: Target): TeamwrightError {
  const options = { cause: error };
  if (error instanceof APIConnectionTimeoutError) {
    return new TeamwrightError(
      "model_unreachable",
      `${address} did not answer in time; check that server, or raise the model's timeout.`,
      options,
    );
  }
  if (error instanceof APIConnectionError) {
    const cause = systemCodeOf(error) ?? "no connection";
    return new TeamwrightError(
      "model_unreachable",
      `Cannot reach the model at ${address} (${cause}); start that server, or correct the model's base URL.`,
      options,
    );
  }
  const status = error instanceof APIError ? error.status : undefined;
  if (status === 401) return new TeamwrightError("model_key", `${address} ${key.refusal}`, options);
  const words = messageOf(error).slice(0, 400).replace(/\.$/, "");
  const remedy =
    status === 404
      ? "check the model's name and that the base URL ends in /v1"
      : "check the model's settings, or try again";
  return new TeamwrightError("model_failed", `${model} at ${address} failed (${words}); ${remedy}.`, options);
}

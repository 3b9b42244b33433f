import type { Habits } from "./habits";

const SAMPLING = ["temperature", "top_p", "top_k", "frequency_penalty", "presence_penalty"];

/** The settings that are set, less those that the model has refused. */
export function acceptedSettings<Settings extends { top_p?: number | undefined }>(
  settings: Settings,
  habits: Habits,
): Partial<Settings> {
  const isRefused = (name: string): boolean =>
    (habits.has("omit_sampling") && SAMPLING.includes(name)) ||
    (habits.has("top_p_alone") && name === "temperature" && settings.top_p !== undefined);
  const accepted = Object.entries(settings).filter(([name, value]) => value !== undefined && !isRefused(name));
  return Object.fromEntries(accepted) as Partial<Settings>;
}

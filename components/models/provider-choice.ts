// What a click on a provider's chip does to the form.
import { type Connection, PRESET_NAMES, PRESETS, type PresetName, presetOf } from "@/lib/config/connections/connection";
import { OLLAMA_WINDOW } from "@/lib/config/kinds/models/ollama";

export function connectionFor(name: PresetName): Connection {
  const { protocol, baseUrl, example } = PRESETS[name];
  const model = ["OpenAI", "Anthropic", "Gemini"].includes(name) ? example : "";
  return { protocol, baseUrl, model, apiKey: "", ...(protocol === "ollama" && { contextWindow: OLLAMA_WINDOW }) };
}

const plain = (address: string): string => address.trim().replace(/(?<!\/)\/+$/, "");

/** The model's name is as a chip has left it. */
function isUnnamed({ model }: Connection): boolean {
  return PRESET_NAMES.some((name) => connectionFor(name).model === model);
}

/** Remembers the form as it was at each click, so that going back, by chip or by address, loses nothing. */
export class ProviderChoice {
  /** The latest first. */
  private readonly left: Connection[] = [];

  choose(present: Connection, name: PresetName): Connection {
    this.left.unshift(present);
    return this.left.find((connection) => presetOf(connection) === name) ?? connectionFor(name);
  }

  /** An address that was there before brings back what went with it, except where something else has been typed since. */
  withAddress(present: Connection, baseUrl: string): Connection {
    const earlier = plain(baseUrl) && this.left.find((connection) => plain(connection.baseUrl) === plain(baseUrl));
    if (!earlier) return { ...present, baseUrl };
    const typed = { protocol: present.protocol, baseUrl, apiKey: present.apiKey || earlier.apiKey };
    return { ...(isUnnamed(present) || present.model === earlier.model ? earlier : present), ...typed };
  }
}

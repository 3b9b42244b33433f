// What a click on a provider's chip does to the form.
import { sameJson } from "@/lib/base/json";
import { type Connection, PRESETS, type PresetName, presetOf } from "@/lib/config/connections/connection";
import { OLLAMA_WINDOW } from "@/lib/config/kinds/models/ollama";

export function connectionFor(name: PresetName): Connection {
  const { protocol, baseUrl, example } = PRESETS[name];
  const model = ["OpenAI", "Anthropic", "Gemini"].includes(name) ? example : "";
  return { protocol, baseUrl, model, apiKey: "", ...(protocol === "ollama" && { contextWindow: OLLAMA_WINDOW }) };
}

const plain = (address: string): string => address.trim().replace(/(?<!\/)\/+$/, "");

/** Remembers the form as it was at each click, so that going back, by chip or by address, loses nothing. */
export class ProviderChoice {
  /** The latest first. */
  private readonly left: Connection[] = [];
  private fresh: Connection | undefined;

  choose(present: Connection, name: PresetName): Connection {
    if (!sameJson({ ...present, basedOn: undefined }, this.fresh)) this.left.unshift(present);
    const earlier = this.left.find((connection) => presetOf(connection) === name);
    // What held for the last model does not hold for this one.
    const fresh = { contextWindow: null, seesImages: null, ...connectionFor(name) };
    this.fresh = earlier ? undefined : fresh;
    return earlier ?? fresh;
  }

  /** An address that was there before brings back what went with it, except where something else has been typed since. */
  withAddress(present: Connection, baseUrl: string): Connection {
    const { fresh } = this;
    const earlier = this.left.find((connection) => plain(connection.baseUrl) === plain(baseUrl));
    if (!fresh || !earlier || !plain(baseUrl)) return { ...present, baseUrl };
    const apiKey = present.apiKey || earlier.apiKey;
    const isSameModel = [fresh.model, earlier.model].includes(present.model);
    return isSameModel ? { ...earlier, protocol: present.protocol, baseUrl, apiKey } : { ...present, baseUrl, apiKey };
  }
}

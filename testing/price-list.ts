// A price list in the shape that genai-prices publishes, and a server for it.
import { onTestFinished, vi } from "vitest";
import { startWebServer } from "./web-server";

export function priceListWith(entry) {
  const models = [{ match: { equals: entry.id }, prices: { input_mtok: 1, output_mtok: 1 }, ...entry }];
  const model_match = { starts_with: "gpt-" };
  return [{ id: "openai", name: "OpenAI", api_pattern: "https://api\\.openai\\.com", model_match, models }];
}

/** A refresh in this process fetches the result's `list`, which a test may replace. */
export async function servePriceList(list) {
  const source = await startWebServer((_request, response) => {
    const text = typeof source.list === "string" ? source.list : JSON.stringify(source.list);
    response.writeHead(text ? 200 : 404).end(text);
  });
  vi.stubEnv("TEAMWRIGHT_PRICE_LIST_URL", `${source.origin}/data.json`);
  onTestFinished(() => vi.unstubAllEnvs());
  return Object.assign(source, { list });
}

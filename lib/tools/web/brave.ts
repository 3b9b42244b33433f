import { decodeHTML } from "entities";
import { z } from "zod";
import { TeamwrightError } from "@/lib/base/errors";
import { getAt, textOf } from "@/lib/base/json";
import { chosenAddress } from "@/lib/config/kinds/models/fields";
import { BRAVE_ADDRESS, BRAVE_KEY, braveSearch } from "@/lib/config/kinds/tools/web";
import { configOf } from "@/lib/config/resolve";
import type { ToolAdapter } from "../adapter";
import { askService, formatHits, type SearchAnswer, unexpected } from "./search";

/** Titles and descriptions are HTML, with the words of the query in bold. */
const html = z
  .string()
  .catch("")
  .transform((text) => decodeHTML(text.replace(/<\/?strong>/g, "")));
const answerSchema = z.object({
  type: z.literal("search").optional(),
  /** Absent when nothing was found. */
  web: z.object({ results: z.array(z.object({ title: html, url: z.string(), description: html })) }).nullish(),
});

function refusal(answer: SearchAnswer): TeamwrightError {
  const { status, body, failure } = answer;
  if (status === 401 || getAt(body, ["error", "code"]) === "SUBSCRIPTION_TOKEN_INVALID") {
    return failure("refused the API key; enter the right key for this tool.");
  }
  const detail = textOf(getAt(body, ["error", "detail"]));
  if (!detail || status === 429 || status >= 500) return unexpected(answer);
  const remedy = status === 422 ? "a query takes at most 400 characters and 50 words" : "check the key's plan";
  return failure(`refused the request (${detail}); ${remedy}.`);
}

export const braveAdapter: ToolAdapter = {
  async call(_name, args, { tool, credentials, signal }) {
    const config = configOf(braveSearch, tool);
    const address = chosenAddress(config.base_url, BRAVE_ADDRESS);
    const { value: key } = credentials.key(config.api_key, { name: BRAVE_KEY, address });
    if (!key) {
      const message = credentials.setting(BRAVE_KEY)
        ? `${BRAVE_KEY} was not sent to an address that the file chose; trust the team (--trust on the command line), or give the tool its own key.`
        : `Brave Search needs an API key; give the tool one, or set ${BRAVE_KEY}.`;
      throw new TeamwrightError("secret_missing", message);
    }
    const answer = await askService({
      base: address ?? BRAVE_ADDRESS,
      path: "/web/search",
      query: { q: String(args.query), count: String(config.max_results) },
      headers: { "x-subscription-token": key },
      seconds: config.timeout,
      signal,
    });
    const { data } = answerSchema.safeParse(answer.body);
    if (answer.status !== 200 || !data) throw refusal(answer);
    const results = data.web?.results.slice(0, config.max_results) ?? [];
    return formatHits(results.map(({ title, url, description }) => ({ title, url, excerpt: description })));
  },
};

import { z } from "zod";
import { searxngSearch } from "@/lib/config/kinds/tools/web";
import { configOf } from "@/lib/config/resolve";
import type { ToolAdapter } from "../adapter";
import { askService, formatHits, unexpected } from "./search";

const text = z.string().catch("");
const answerSchema = z.object({
  results: z.array(z.object({ title: text, url: text, content: text })),
  /** Each is an engine's name and what went wrong. */
  unresponsive_engines: z.array(z.array(z.string())).catch([]),
});

export const searxngAdapter: ToolAdapter = {
  async call(_name, args, { tool, credentials, signal }) {
    const config = configOf(searxngSearch, tool);
    const answer = await askService({
      base: config.base_url,
      path: "/search",
      query: { q: String(args.query), format: "json" },
      headers: credentials.expandHeaders(config.headers),
      seconds: config.timeout,
      signal,
    });
    if (answer.status === 401) throw answer.failure("wants a login; give it in the tool's headers.");
    if (answer.status === 403)
      throw answer.failure("refused the request; add json to search.formats in the instance's settings.yml.");
    const { data } = answerSchema.safeParse(answer.body);
    if (!data) throw unexpected(answer);
    const hits = data.results.filter(({ url }) => url).slice(0, config.max_results);
    const failed = data.unresponsive_engines.map((parts) => parts.join(": ")).join(", ");
    const list = formatHits(hits.map(({ title, url, content }) => ({ title, url, excerpt: content })));
    return !hits.length && failed ? `${list} These engines did not answer: ${failed}.` : list;
  },
};

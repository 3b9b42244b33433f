// Downloads genai-prices' published list, and takes it only if every model in it can be priced.

import type { MatchLogic, Provider } from "@pydantic/genai-prices";
import * as library from "@pydantic/genai-prices";
import { z } from "zod";
import { messageOf, systemCodeOf, TeamwrightError } from "@/lib/base/errors";
import { formatPath, type Path, parseJson } from "@/lib/base/json";
import { assertJsonLimits, maxFetchedJsonValues } from "@/lib/base/json/limits";
import { isWebAddress } from "@/lib/base/web-address";
import { networkFailureIn } from "@/lib/security/outbound/failures";
import { outboundFetch } from "@/lib/security/outbound/fetch";
import { readBytes } from "@/lib/tools/web/read-bytes";
import { listingOf } from "./price-list";

const ADDRESS_SETTING = "TEAMWRIGHT_PRICE_LIST_URL";
const TIMEOUT_SECONDS = 30;
const MAX_MEGABYTES = 20;

function isPattern(text: string): boolean {
  try {
    return Boolean(new RegExp(text));
  } catch {
    return false;
  }
}

const patternSchema = z.string().refine(isPattern, "is not a regular expression");
const matchSchema: z.ZodType<MatchLogic> = z.lazy(() =>
  z.union([
    z.object({ equals: z.string() }),
    z.object({ starts_with: z.string() }),
    z.object({ ends_with: z.string() }),
    z.object({ contains: z.string() }),
    z.object({ regex: patternSchema }),
    z.object({ or: z.array(matchSchema) }),
    z.object({ and: z.array(matchSchema) }),
  ]),
);

const amount = z.number().min(0);
const rate = z
  .union([amount, z.object({ base: amount, tiers: z.array(z.object({ start: z.int().min(0), price: amount })) })])
  .optional();
/** Only what a chat is charged for is kept, so a newer list may have units that this release does not know. */
const ratesSchema = z.object({
  input_mtok: rate,
  cache_read_mtok: rate,
  cache_write_mtok: rate,
  output_mtok: rate,
  output_reasoning_mtok: rate,
  requests_kcount: rate,
});
const conditionalSchema = z.object({ constraint: z.record(z.string(), z.string()).optional(), prices: ratesSchema });

const modelSchema = z.object({
  id: z.string(),
  match: matchSchema,
  context_window: z.int().min(1).optional().catch(undefined),
  prices: z.union([ratesSchema, z.array(conditionalSchema).min(1)]),
});

const listSchema = z.array(
  z.object({
    id: z.string(),
    name: z.string(),
    api_pattern: patternSchema,
    model_match: matchSchema.optional(),
    fallback_model_providers: z.array(z.string()).optional(),
    models: z.array(modelSchema),
  }),
);

/** Throws what is wrong with the text. */
function providersIn(text: string): Provider[] {
  assertJsonLimits(text, "it", maxFetchedJsonValues());
  const { data, error } = listSchema.safeParse(parseJson(text));
  const path = error?.issues[0]?.path;
  if (!data) throw new Error(path?.length ? `${formatPath(path as Path)} is not valid` : "it is not a JSON list");
  const providers = data as Provider[];
  const models = providers.flatMap((provider) => provider.models);
  if (!models.length) throw new Error("it has no models");
  for (const model of models) listingOf(library, model).cost({ prompt_tokens: 1, completion_tokens: 1 });
  return providers;
}

async function download(address: string, signal: AbortSignal): Promise<string> {
  const response = await outboundFetch(address, { signal });
  const { bytes, isCut } = await readBytes(response.body, MAX_MEGABYTES * 1024 * 1024);
  if (!response.ok) throw new Error(`status ${response.status}`);
  if (isCut) throw new Error(`it is larger than ${MAX_MEGABYTES} MB`);
  return bytes.toString();
}

/** `source` is the host that the list came from. The rest of the address may hold a key. */
export async function fetchPriceList(): Promise<{ source: string; providers: Provider[] }> {
  const address = process.env[ADDRESS_SETTING]?.trim() || library.REMOTE_DATA_JSON_URL;
  if (!isWebAddress(address) || new URL(address).username) {
    const message = `${ADDRESS_SETTING} must start with http:// or https:// and hold no user name; correct it, and restart.`;
    throw new TeamwrightError("bad_request", message);
  }
  const source = new URL(address).host;
  const deadline = AbortSignal.timeout(TIMEOUT_SECONDS * 1000);
  try {
    return { source, providers: providersIn(await download(address, deadline)) };
  } catch (error) {
    const networkFailure = networkFailureIn(error);
    if (networkFailure) throw new TeamwrightError("unavailable", networkFailure.message, { cause: error });
    const cause = deadline.aborted ? `no answer in ${TIMEOUT_SECONDS} s` : (systemCodeOf(error) ?? messageOf(error));
    const message = `${source} gave no price list that can be used (${cause}), so the present one stays; try again, or set ${ADDRESS_SETTING} to a copy of genai-prices' data.json.`;
    throw new TeamwrightError("unavailable", message, { cause: error });
  }
}

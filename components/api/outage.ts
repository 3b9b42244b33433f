// Pages and scripts that are asked for while the studio is down. Left alone, Next would replace the page with the
// browser's error page, and React with ours. They wait for the studio instead, and a notice says so.
import { toast } from "sonner";
import { TeamwrightError } from "@/lib/base/errors";
import { refusalOf } from "./refusal";

/** Webpack's loader of the scripts and styles behind `import()`, which a program may replace. */
declare let __webpack_chunk_load__: (id: string) => Promise<unknown>;

const RETRY_MS = 1000;
const NOTICE = "outage";
/** What a proxy answers for a server that is down. */
const GATEWAY_STATUSES = [502, 503, 504];

const waiting = { page: 0, script: 0 };

const NOTICES = {
  page: "The studio is not answering. The page will load as soon as it is back.",
  script: "Part of this page is waiting for the studio to answer. If it is running, reload the page.",
};

/** Next holds every server action back while it waits for a page. */
export function isWaitingForPage(): boolean {
  return waiting.page > 0;
}

async function untilLoaded<Value>(
  what: keyof typeof waiting,
  load: () => Promise<Value>,
  signal?: AbortSignal | null,
): Promise<Value> {
  let hasFailed = false;
  try {
    for (;;) {
      try {
        return await load();
      } catch (error) {
        if (signal?.aborted) throw error;
        if (!hasFailed) {
          hasFailed = true;
          waiting[what]++;
          toast(NOTICES[what], { id: NOTICE, duration: Number.POSITIVE_INFINITY });
        }
        await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      }
    }
  } finally {
    if (hasFailed) waiting[what]--;
    if (hasFailed && !waiting.page && !waiting.script) toast.dismiss(NOTICE);
  }
}

/** A navigation or a refresh. A prefetch may fail, and an action must: it may have been carried out. */
function asksForPage(init: RequestInit | undefined): boolean {
  const headers = new Headers(init?.headers);
  return headers.has("rsc") && !headers.has("next-router-prefetch") && (init?.method ?? "GET") === "GET";
}

/** Next would replace the reason for a refusal with words of its own. */
async function unlessRefused(response: Response): Promise<Response> {
  if (response.status < 400) return response;
  const { code, message } = await refusalOf(response);
  throw new TeamwrightError(code, message);
}

/** Next's own `useOffline` is not used, because it also sends again an action whose answer was lost. */
export function waitOutOutages(): void {
  const plainFetch = window.fetch;
  window.fetch = (input, init) => {
    if (new Headers(init?.headers).has("next-action")) return plainFetch(input, init).then(unlessRefused);
    if (!asksForPage(init)) return plainFetch(input, init);
    const load = async (): Promise<Response> => {
      const response = await plainFetch(input, init);
      if (GATEWAY_STATUSES.includes(response.status)) throw new Error(response.statusText);
      return response;
    };
    return untilLoaded("page", load, init?.signal);
  };
  // `npm run dev` does not use webpack.
  if (process.env.NODE_ENV !== "production") return;
  const loadChunk = __webpack_chunk_load__;
  __webpack_chunk_load__ = (id) => untilLoaded("script", () => loadChunk(id));
}

// What is timed. Each case gives a request, and how many teams or sessions its answer must hold.
import { SESSIONS, sessionId, TEAMS, teamId } from "./fill.js";

const PAGE = 50;
const TEAMS_AT_FIRST = 24;
const [BUSY, QUIET] = [teamId(0), teamId(7)];
const TOOLS = { jsonrpc: "2.0", id: 1, method: "tools/list" };

const itemsIn = (text) => JSON.parse(text).items.length;
const list = (path, query, expected = PAGE) => ({
  path: `${path}?${new URLSearchParams(query)}`,
  count: itemsIn,
  expected,
});
const teams = (query, expected) => list("/api/teams", query, expected);
const sessions = (query, expected) => list("/api/sessions", query, expected);
const linksTo = (kind) => (html) => new Set(html.match(new RegExp(`href="/${kind}/\\w+`, "g"))).size;

export const FIRST_SEARCH = sessions({ q: "the" });

/** `pages` is how many pages to turn before the one that is timed. */
export const CASES = {
  Teams: teams({}),
  "Teams, the last page": { ...teams({}), pages: TEAMS / PAGE - 1 },
  "Teams by name": teams({ q: "billing" }),
  "Teams by name, one": teams({ q: "team 417" }, 1),
  "Teams by name, none": teams({ q: "absent" }, 0),
  "Deleted teams": teams({ deleted: true }, 0),
  Sessions: sessions({}),
  "Sessions, 200 at once": sessions({ limit: 200 }, 200),
  "Sessions, the last page": { ...sessions({}), pages: SESSIONS / PAGE - 1 },
  "Sessions of a busy team": sessions({ teamId: BUSY }),
  "Sessions of a quiet team": sessions({ teamId: QUIET }, 9),
  "Search: a rare word": sessions({ q: "ticket4417x" }, 1),
  "Search: the commonest word": sessions({ q: "the" }),
  "Search: a common and a rare word": sessions({ q: "the ticket4417x" }, 1),
  "Search: five common words": sessions({ q: "the of and to in" }),
  "Search: one letter": sessions({ q: "a" }),
  "Search: two letters": sessions({ q: "th" }),
  "Search: three letters": sessions({ q: "con" }),
  "Search: the start of 10,000 words": sessions({ q: "tick" }),
  "Search: a common phrase": sessions({ q: '"about the"' }),
  "Search: a rare phrase": sessions({ q: '"about the ticket4417x"' }, 1),
  "Search: common words in an order that none has": sessions({ q: '"to and of the to and of the"' }, 0),
  "Search: Chinese": sessions({ q: "京都" }),
  "Search: no match": sessions({ q: "absent" }, 0),
  "Search: page 20": { ...sessions({ q: "the" }), pages: 19 },
  "Search: the last page": { ...sessions({ q: "the" }), pages: SESSIONS / PAGE - 1 },
  "Search in a busy team": sessions({ q: "the", teamId: BUSY }),
  "Search in a quiet team": sessions({ q: "the", teamId: QUIET }, 9),
  "Search in a quiet team: two letters": sessions({ q: "th", teamId: QUIET }, 9),
  "/v1/models": { path: "/v1/models", count: (text) => JSON.parse(text).data.length, expected: TEAMS },
  "MCP's tools/list": {
    path: "/mcp",
    body: TOOLS,
    count: (text) => text.match(/"inputSchema"/g).length,
    expected: TEAMS,
  },
  "The Teams page": { path: "/", count: linksTo("teams"), expected: TEAMS_AT_FIRST },
  "The Teams page, searched": { path: "/?search=billing", count: linksTo("teams"), expected: TEAMS_AT_FIRST },
  "A session's page": { path: `/sessions/${sessionId(SESSIONS - 1)}`, count: linksTo("sessions"), expected: PAGE },
};

// Test sets and evaluations through the API of a studio in this process.
import { expect } from "vitest";
import { apiWith } from "./open-api";

export const saying = (task, text = task) => ({ task, checks: [{ type: "holds", text }] });
export const numbered = (count) => Array.from({ length: count }, (_, number) => saying(`Case ${number}`));
export const lastText = ({ messages }) => messages.at(-1).content;

/** `apiWith`, and an empty test set of its team. */
export async function evalsWith(makeTeam, script?, limits?) {
  const handle = await apiWith(makeTeam, script, limits);
  async function send(method, path, body?, headers = {}) {
    const sent = typeof body === "string" ? body : body && JSON.stringify(body);
    const response = await fetch(`${handle.origin}/api${path}`, { method, body: sent, headers });
    return { status: response.status, ...(await response.json()), httpStatus: response.status };
  }
  const { id: setId } = await send("POST", `/teams/${handle.teamId}/test-sets`, { name: "Tickets" });
  const get = (path) => send("GET", path);
  const startSet = (request = {}, headers?) => send("POST", `/test-sets/${setId}/evaluations`, request, headers);
  async function ended(id) {
    const status = async () => (await get(`/evaluations/${id}/progress`)).status;
    await expect.poll(status, { timeout: 30_000, interval: 20 }).toMatch(/completed|stopped/);
    return get(`/evaluations/${id}`);
  }
  return {
    ...handle,
    setId,
    send,
    get,
    startSet,
    ended,
    add: async (...cases) => (await send("POST", `/test-sets/${setId}/cases`, { cases })).items,
    async evaluate(request?) {
      const { id, error } = await startSet(request);
      expect(error).toBeUndefined();
      return ended(id);
    },
  };
}

import { expect, test } from "vitest";
import { loadTeam } from "@/lib/local/load-team";
import { assistant, httpTool, person, roundRobin, scripted } from "@/testing/components";
import { apiWith } from "@/testing/open-api";

function desk(_url, server) {
  const tools = [{ ...httpTool(server.port), teamwright: { approval: true } }];
  return roundRobin([assistant("ann", scripted([["order", { item: "500" }]]), { tools }), person()]);
}

test("an answer that asks for more than is done is refused whole, and the run goes on waiting", async () => {
  const { origin, model, start, until, studio, appdir } = await apiWith(desk);
  const id = await start("Go.");
  await until(id, "waiting");
  const send = async (body) => {
    const response = await fetch(`${origin}/api/runs/${id}/input`, { method: "POST", body: JSON.stringify(body) });
    return [response.status, (await response.json()).error?.message];
  };
  const changed = { approve: true, arguments: { item: "50" } };
  expect(await send(changed)).toEqual([400, expect.stringContaining("“arguments”")]);
  expect((await send({ approve: true, timedOut: true }))[0]).toBe(400);

  const local = await loadTeam(desk(model.url, model), { appdir, trust: true, onInput: () => changed });
  await expect(local.run("Go.")).rejects.toThrow("“arguments”");
  await local.close();
  expect(model.toolRequests).toEqual([]);

  // The first release documents a note beside an approval.
  expect(await send({ approve: true, content: "Checked." })).toEqual([200, undefined]);
  await expect.poll(async () => (await studio.runs.get(id)).pending).toMatchObject([{ kind: "question" }]);
  expect((await send({ approve: false, content: "Yes." }))[0]).toBe(400);
  expect(await send({ content: "Yes." })).toEqual([200, undefined]);
});

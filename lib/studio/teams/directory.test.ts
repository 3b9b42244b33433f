import { expect, test } from "vitest";
import { assistant, scripted } from "@/testing/components";
import { apiWith } from "@/testing/open-api";

const saying = (text, label = "Desk") => ({ ...assistant("ann", scripted(text)), label });

async function twoDesks() {
  const api = await apiWith(() => saying("First."));
  const { team: second } = await api.studio.teams.import(saying("Second."), "everything");
  const [one, two] = await Promise.all([api.teamId, second.id].map((id) => api.studio.directory.lastingNames(id)));
  async function ask(model) {
    const body = JSON.stringify({ model, messages: [{ role: "user", content: "Hi" }] });
    const answer = await (await fetch(`${api.origin}/v1/chat/completions`, { method: "POST", body })).json();
    return answer.error?.message ?? answer.choices[0].message.content;
  }
  return { ...api, one, two, ask };
}

test("a snippet's names stay with their team when its namesake is renamed, deleted or erased", async () => {
  const { studio, origin, one, two, ask } = await twoDesks();
  expect([one.model, two.tool]).toEqual([`Desk (${one.id})`, `Desk_${two.id}`]);
  expect([await ask(one.model), await ask(two.model)]).toEqual(["First.", "Second."]);

  await studio.teams.save(one.id, { component: saying("First.", "Shop"), grant: "everything" });
  expect([await ask(one.model), await ask(two.model), await ask("Desk")]).toEqual(["First.", "Second.", "Second."]);
  expect((await studio.directory.get(one.tool)).id).toBe(one.id);
  const predicted = await fetch(`${origin}/predict/Hi?${new URLSearchParams({ team: one.model })}`);
  expect(await predicted.text()).toContain("First.");

  await studio.teams.delete(one.id);
  expect(await ask(one.model)).toContain("has been deleted");
  await studio.sessions.eraseWithTeam(one.id);
  expect(await ask(one.model)).toContain("There is no team named");
  expect((await studio.directory.get(two.tool)).id).toBe(two.id);
});

test("a team that is named after another's id does not take its calls", async () => {
  const { studio, one, ask } = await twoDesks();
  const { team } = await studio.teams.import(saying("Third.", one.model), "everything");
  expect(await ask(one.model)).toBe("First.");
  expect(await ask((await studio.directory.get(team.id)).model)).toBe("Third.");
  await studio.teams.import(saying("Fourth.", "Build (0123456789abcdef)"), "everything");
  expect(await ask("Build (0123456789abcdef)")).toBe("Fourth.");
});

test("each new team is a team of its own", async () => {
  const { studio } = await twoDesks();
  const [one, two] = [await studio.teams.createFromTemplate("blank"), await studio.teams.createFromTemplate("blank")];
  expect(one.id).not.toBe(two.id);
});

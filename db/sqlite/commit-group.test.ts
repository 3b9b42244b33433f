import { expect, onTestFinished, test, vi } from "vitest";
import { allowedHosts } from "../schema/settings";
import { listAllowedHosts } from "../settings/allowed-hosts";
import { CommitGroup } from "./commit-group";
import { openSqlite } from "./database";

test("of writes that share a commit, one that fails is undone alone", async () => {
  const database = openSqlite(":memory:");
  onTestFinished(() => database.close());
  const add = (host) =>
    database.write(host, async (transaction) => {
      await transaction.insert(allowedHosts).values({ host }).run();
      if (host === "b") throw new Error("Refused.");
      return host;
    });

  const outcomes = await Promise.allSettled(["a", "b", "c"].map(add));

  expect(outcomes.map(({ value, reason }) => value ?? reason.message)).toEqual(["a", "Refused.", "c"]);
  expect(await listAllowedHosts(database)).toEqual(["a", "c"]);
});

test("slow writes do not all share a commit, and keep their order", async () => {
  let now = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => now);
  onTestFinished(() => clock.mockRestore());
  const commits = [];
  const group = new CommitGroup(async (work) => {
    commits.push(await work());
    return commits.at(-1);
  });
  const slow = (name) => async () => {
    now += 20;
    return name;
  };

  for (const name of "abcde") void group.add(slow(name));
  await group.drain();

  expect(commits).toEqual([["a", "b"], ["c", "d"], ["e"]]);
});

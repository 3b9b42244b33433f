import { expect, onTestFinished, test } from "vitest";
import { allowedHosts } from "../schema/settings";
import { listAllowedHosts } from "../settings/allowed-hosts";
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

import { expect, test } from "vitest";
import { describeConsentItem } from "@/lib/config/consent/consent";
import { assistant, component, scripted } from "@/testing/components";
import { studioWith } from "@/testing/open-studio";

test("an imported team's collections are reviewed, and a posted team's need no trust", async () => {
  const team = assistant("agent", scripted("Hi."), {
    memory: [component("autogen_ext.memory.chromadb.ChromaDBVectorMemory", "memory", { collection_name: "trips" })],
    tools: [
      component("teamwright.tools.FileSearch", "tool", { collection_name: "contracts" }),
      component("teamwright.tools.Remember", "tool"),
    ],
  });
  const imported = await studioWith(team, "nothing");
  const { teams } = imported.studio;

  expect((await teams.review(await teams.get(imported.teamId))).map(describeConsentItem).sort()).toEqual([
    "read and add to your collection “remembered”",
    "read your collection “contracts”",
    "read your collection “trips”",
  ]);
  await expect(imported.start("Hello.")).rejects.toMatchObject({ code: "consent_required" });
  const posted = await studioWith(team, "endpoints");
  expect((await posted.complete("Hello.")).messages.at(-1).content).toBe("Hi.");
});

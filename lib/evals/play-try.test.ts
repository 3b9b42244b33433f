import { expect, test } from "vitest";
import { TeamwrightError } from "@/lib/base/errors";
import { textMessage } from "@/lib/protocol/messages";
import { assistant, person, roundRobin, scripted } from "@/testing/components";
import { finishedRun } from "./finished-run";
import { playTry } from "./play-try";

const team = roundRobin([assistant("ann", scripted()), person()]);
const question = { type: "UserInputRequestedEvent", source: "person" };
const completed = { type: "RunFinished", status: "completed", stop_reason: null, error: null };

test("after a restart, the turns that a stored run has taken are not given again", async () => {
  const stored = [textMessage("user", "Go."), textMessage("ann", "A?"), question, textMessage("person", "One.")];
  const given = [];
  const host = {
    async runTeam(key, task, answerQuestion) {
      given.push(`${key} ${task}`);
      if (key === "run0") given.push(await answerQuestion([...stored, textMessage("ann", "B?"), question]));
      const events = key === "run0" ? stored : [textMessage("user", task), textMessage("ann", "Bye.")];
      return finishedRun({ team, task, events: [...events, completed], seconds: 1 });
    },
  };
  const result = await playTry({ task: "Go.", turns: ["One.", "Two.", "Three."], checks: [] }, host);
  expect(given).toEqual(["run0 Go.", "Two.", "run1 Three."]);
  expect(result).toMatchObject({ verdict: "pass", answer: "Bye.", seconds: 2 });
});

test("a refusal of the host is the try's error, and an outage leaves it with no result", async () => {
  const play = (code) =>
    playTry({ task: "Go.", checks: [] }, { runTeam: () => Promise.reject(new TeamwrightError(code, "No.")) });
  expect(await play("consent_required")).toMatchObject({ verdict: "error", error: "No." });
  await expect(play("unavailable")).rejects.toThrow("No.");
});

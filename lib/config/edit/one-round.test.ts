import { expect, test } from "vitest";
import { setAt } from "@/lib/base/json";
import { condition, person, roundRobin } from "@/testing/components";
import { swarmTeam } from "../kinds/teams/teams";
import { addComponent, removeComponent } from "./edits";
import { keepingOneRound } from "./one-round";
import { changeTeamKind } from "./rearrange";

const BLANK = { ...roundRobin([]), config: { participants: [] } };

const add = (team) => addComponent(team, [], person()).document;
const remove = (team) => removeComponent(team, ["config", "participants", 0]);
const stop = (team) => addComponent(team, [], condition("TextMentionTermination", { text: "DONE" })).document;
const toSwarm = (team) => changeTeamKind(team, [], swarmTeam, undefined);
const limit = (turns) => (team) => setAt(team, ["config", "max_turns"], turns);

test.each([
  ["is one for the first agent", [add], 1],
  ["follows the agents", [add, add, add, remove], 2],
  ["starts again in an emptied team", [add, remove, add], 1],
  ["gives way to a stop condition", [add, stop, add], undefined],
  ["goes with the kind of team", [add, add, toSwarm], undefined],
  ["stays as the user wrote it", [add, limit(2), add, add, stop], 2],
  ["stays away once the user has cleared it", [add, limit(undefined), add], undefined],
])("a blank team's turn limit %s", (_, edits, turns) => {
  const team = edits.reduce((before, edit) => keepingOneRound(before, edit(before)), BLANK);
  expect(team.config.max_turns).toBe(turns);
});

test("a version from another tab is loaded as it is", () => {
  const mine = keepingOneRound(BLANK, add(BLANK));
  const theirs = keepingOneRound(mine, add(mine));
  expect(keepingOneRound(mine, theirs)).toBe(theirs);
});

test("an imported limit is left alone, though it equals the number of agents", () => {
  const team = limit(1)(add(BLANK));
  expect(keepingOneRound(team, add(team))).toEqual(add(team));
});

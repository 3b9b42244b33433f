// What was last typed into each team's inputs. It lasts as long as the tab, and every form of that team shares it.
import { create } from "zustand";
import { createJSONStorage, persist } from "zustand/middleware";
import type { JsonObject } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import { inputFieldsOf, inputValues, type TypedInputs } from "./input-fields";

const NOTHING: TypedInputs = {};

const useByTeam = create<Record<string, TypedInputs>>()(
  persist(() => ({}), { name: "teamwright:inputs", storage: createJSONStorage(() => sessionStorage) }),
);

export function useLastInputs(teamId: string): TypedInputs {
  return useByTeam((all) => all[teamId] ?? NOTHING);
}

export function keepInputs(teamId: string, typed: TypedInputs): void {
  useByTeam.setState((all) => ({ [teamId]: { ...all[teamId], ...typed } }));
}

/** The values that the team's form shows. Undefined for a team without inputs. */
export function lastInputValues(teamId: string, team: Component | undefined): JsonObject | undefined {
  const fields = inputFieldsOf(team);
  return fields.length ? inputValues(fields, useByTeam.getState()[teamId] ?? NOTHING) : undefined;
}

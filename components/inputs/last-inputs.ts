// What was last typed into each team's inputs. It lasts as long as the tab, and every form of that team shares it.
import { create } from "zustand";
import { createJSONStorage, persist } from "zustand/middleware";
import type { TypedInputs } from "./input-fields";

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

export function lastInputs(teamId: string): TypedInputs {
  return useByTeam.getState()[teamId] ?? NOTHING;
}

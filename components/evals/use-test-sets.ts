import { useSharedOperation } from "../api/queries";

export function useTestSets(teamId: string) {
  return useSharedOperation("listTestSets", { id: teamId });
}

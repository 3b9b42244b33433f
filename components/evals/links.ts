// The addresses of a team's Evaluate tab.

export { testSetHref } from "../cases/links";

export function evaluateHref(teamId: string): string {
  return `/teams/${teamId}/evaluate`;
}

export function resultHref(teamId: string, evaluationId: string): string {
  return `${evaluateHref(teamId)}/results/${evaluationId}`;
}

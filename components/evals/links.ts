// The addresses of a team's Evaluate tab.

export function evaluateHref(teamId: string): string {
  return `/teams/${teamId}/evaluate`;
}

/** With `caseId`, that case is open. */
export function testSetHref(teamId: string, setId: string, caseId?: string): string {
  return `${evaluateHref(teamId)}/sets/${setId}${caseId ? `?case=${caseId}` : ""}`;
}

export function resultHref(teamId: string, evaluationId: string): string {
  return `${evaluateHref(teamId)}/results/${evaluationId}`;
}

/** With `caseId`, that case is open. */
export function testSetHref(teamId: string, setId: string, caseId?: string): string {
  return `/teams/${teamId}/evaluate/sets/${setId}${caseId ? `?case=${caseId}` : ""}`;
}

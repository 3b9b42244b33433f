/** What a caller can be allowed. Each text completes "This caller may not …". */
export const PERMISSIONS = {
  "teams.read": "read teams",
  "teams.write": "change teams",
  "sessions.read": "read sessions and their runs",
  "sessions.write": "change sessions",
  "runs.start": "start runs",
  "runs.answer": "answer questions and approvals",
  "runs.stop": "stop runs",
  "evals.read": "read test sets and evaluations",
  "evals.write": "change test sets, overrule verdicts and delete evaluations",
  "evals.run": "start and stop evaluations",
  "library.read": "read the Library",
  "library.write": "change the Library",
  "consent.give": "consent to what a team does",
  "keys.manage": "manage API keys",
  "secrets.manage": "manage secrets",
  "hosts.manage": "manage the allowed hosts",
  "server-files.read": "read the server's own files",
} as const;

export type Permission = keyof typeof PERMISSIONS;

export const ALL_PERMISSIONS = Object.keys(PERMISSIONS) as Permission[];

// What the lead of a Magentic-One team is asked, and what it tells its agents.

export interface TaskLedger {
  task: string;
  facts: string;
  plan: string;
}

export function factsPrompt(task: string): string {
  return `You lead a team that has been given this task:

${task}

Before any work starts, take stock. Write a short fact sheet under four headings, and do not plan yet:

Given: what the task itself states.
To look up: what has to be found, and where it is likely to be.
To work out: what has to be calculated or reasoned.
Guesses: what you recall or suspect but have not confirmed.`;
}

export function planPrompt(roles: string): string {
  return `These are the members of your team:

${roles}

Write a plan for the task as a few bullet points, saying who does what. Leave out any member who is not needed.`;
}

export function briefing({ task, facts, plan }: TaskLedger, roles: string): string {
  return `## Task\n\n${task}\n\n## Team\n\n${roles}\n\n## What we know\n\n${facts}\n\n## Plan\n\n${plan}`;
}

export function progressPrompt(task: string, roles: string, names: string[]): string {
  return `Judge where the work stands. The task:

${task}

The team:

${roles}

Reply with one JSON object and nothing else. It has these five keys, and the value of each is an object with a "reason" \
(one sentence) followed by an "answer":

"is_request_satisfied": true only if the conversation holds everything that the task asks for, else false.
"is_in_loop": true if the same requests or replies keep coming back, else false.
"is_progress_being_made": true if the work has just begun or the last turns added something, else false.
"next_speaker": who should act now, exactly one of ${JSON.stringify(names)}.
"instruction_or_question": what you say to that member, with every detail that they need.

For example, one entry is "is_in_loop": {"reason": "Each turn has tried something new.", "answer": false}.`;
}

export function retryPrompt(problem: string): string {
  return `Your last reply could not be used: ${problem}. Send the whole JSON object again.`;
}

export function revisedFactsPrompt({ task, facts }: TaskLedger): string {
  return `The team is stuck on this task:

${task}

This was the fact sheet:

${facts}

Write it again under the same headings. Add what the conversation has shown, strike what proved wrong, and offer at \
least one new guess that is worth testing.`;
}

export function revisedPlanPrompt(roles: string): string {
  return `Say in a sentence why the last plan failed. Then write a new one, as a few bullet points, that avoids that \
cause. The members will not remember the last attempt, and only they can act:

${roles}`;
}

export function taskAfterUnfinished(earlier: string, request: string): string {
  const next = request ? `The new request:\n${request}` : "Go on with it, and repeat nothing that is done.";
  return `This work was begun earlier, and was interrupted:\n${earlier}\n\n${next}`;
}

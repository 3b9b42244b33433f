// What one try may take, for a team that has not yet run on its models.
import type { Component } from "@/lib/config/component";
import { isScripted } from "@/lib/config/connections/connect-model";
import { modelUsersOf } from "@/lib/config/edit/agent-edits";
import type { TestCase } from "@/lib/config/evals/test-case";
import { taskText } from "@/lib/evals/reports/wording";
import { costFunctionOf, type Prices } from "@/lib/runtime/pricing";

const CHARACTERS_A_TOKEN = 4;
const ASSUMED_REPLY_TOKENS = 300;

const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / (values.length || 1);

/** Each agent replies once to each message, having read its instructions, the task and one other reply. */
export async function roughCostOfTry(team: Component, cases: TestCase[], prices: Prices) {
  const taskLength = mean(cases.map(({ task }) => taskText(task).length));
  const messages = mean(cases.map(({ turns = [] }) => 1 + turns.length));
  let [tokens, cost, isPriced] = [0, 0, true];
  for (const { model, prompt } of modelUsersOf(team)) {
    if (isScripted(model)) continue;
    const written = Math.ceil(((prompt?.text.length ?? 0) + taskLength) / CHARACTERS_A_TOKEN);
    const usage = { prompt_tokens: written + ASSUMED_REPLY_TOKENS, completion_tokens: ASSUMED_REPLY_TOKENS };
    const price = (await costFunctionOf(model, prices))({ usage });
    tokens += messages * (usage.prompt_tokens + usage.completion_tokens);
    cost += messages * (price ?? 0);
    isPriced &&= price !== undefined;
  }
  return tokens ? { tokens, cost: isPriced ? cost : null } : undefined;
}

import type { HumanCall } from "@/lib/engine/effects";
import type { Answer } from "@/lib/protocol/run-events";
import { timestamp } from "@/lib/runtime/ids-and-times";
import { attemptKey, type EffectContext, endKey, eventOf } from "./context";

export async function askHuman(
  context: EffectContext,
  { key, agent, requestId, question, timeoutSeconds, answer: given }: HumanCall,
  signal: AbortSignal,
): Promise<Answer> {
  const { journal, activity } = context;
  let [attempt, isPending] = [0, false];
  // A question that came from another run was never pending in this one, so it is asked again.
  for (let asked = journal.replay(key); asked; asked = journal.replay(attemptKey(key, ++attempt))) {
    isPending = !journal.isInherited(asked);
  }
  const answered = journal.replay(endKey(key));
  if (answered) return eventOf(answered, "InputAnswered").answer;
  if (given) {
    // Both entries are stored together, so the question is never pending.
    await activity.work(signal, async () => {
      const at = timestamp();
      journal.append(attemptKey(key, attempt), {
        type: "InputRequested",
        request: { requestId, agent, ...question },
        at,
      });
      journal.append(endKey(key), { type: "InputAnswered", requestId, answer: given, at });
    });
    return given;
  }
  if (!isPending) {
    const deadline =
      timeoutSeconds === undefined ? {} : { deadline: new Date(Date.now() + timeoutSeconds * 1000).toISOString() };
    await activity.work(signal, () => {
      journal.append(attemptKey(key, attempt), {
        type: "InputRequested",
        request: { requestId, agent, ...question, ...deadline },
        at: timestamp(),
      });
      return journal.flush();
    });
  }
  const answer = await activity.answerTo(requestId, signal);
  journal.append(endKey(key), { type: "InputAnswered", requestId, answer, at: timestamp() });
  return answer;
}

import type { Answer } from "@/lib/config/run-events";
import type { HumanCall } from "@/lib/engine/effects";
import { timestamp } from "../stamps";
import { endKey, eventOf, type Recording } from "./recording";

export async function askHuman(
  recording: Recording,
  { key, agent, requestId, question, timeoutSeconds }: HumanCall,
  signal: AbortSignal,
): Promise<Answer> {
  const { journal, activity } = recording;
  if (!journal.replay(key)) {
    const deadline =
      timeoutSeconds === undefined ? {} : { deadline: new Date(Date.now() + timeoutSeconds * 1000).toISOString() };
    await activity.work(signal, () => {
      journal.append(key, {
        type: "InputRequested",
        request: { requestId, agent, ...question, ...deadline },
        at: timestamp(),
      });
      return journal.flush();
    });
  }
  const answered = journal.replay(endKey(key));
  if (answered) return eventOf(answered, "InputAnswered").answer;
  const answer = await activity.answerTo(requestId, signal);
  journal.append(endKey(key), { type: "InputAnswered", requestId, answer, at: timestamp() });
  return answer;
}

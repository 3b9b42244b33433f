import assert from "node:assert/strict";

/**
 * Sets up `count` runs, each in a session of its own. The function returned starts them at once, and throws unless the
 * model was sent the whole history at every turn and the client got every reply, and all of a streamed one in chunks.
 */
export async function prepareRuns({ server, model }, work, count = 1) {
  const { turns, chunks = 0 } = work;
  const openSession = await server.addTeam({ ...work, address: model.addressFor(work) });
  const starters = [];
  while (starters.length < count) starters.push(await openSession());

  return async () => {
    const startedAt = performance.now();
    const transcripts = await Promise.all(starters.map((start) => start()));
    const ms = performance.now() - startedAt;

    const calls = await model.takeCalls();
    // The first call has the instructions and the task, and each later one a message more.
    const history = Array.from({ length: turns * count }, (_, call) => 2 + Math.floor(call / count));
    const heard = calls.map((call) => call.heard).sort((left, right) => left - right);
    assert.deepEqual(heard, history, "The model was not sent every turn with its history.");
    const replies = transcripts.flatMap((transcript) => transcript.replies);
    assert.deepEqual(replies.sort(), calls.map((call) => call.reply).sort(), "The client did not get every reply.");
    for (const transcript of chunks ? transcripts : []) {
      assert.equal(transcript.chunks.join(""), transcript.replies.join(""), "The chunks do not make up the reply.");
    }
    return { ms, transcripts };
  };
}

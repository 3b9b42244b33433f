// A developer's own keys and addresses must not reach a test, or the servers that it starts.
for (const name of Object.keys(process.env)) {
  if (/^(OPENAI|AZURE|ANTHROPIC|GEMINI|LLAMA|OLLAMA|TEAMWRIGHT)_/.test(name)) delete process.env[name];
}
// Nor must their proxy: a test that wants one starts its own.
for (const name of Object.keys(process.env)) {
  if (/^(https?|all|no)_proxy$/i.test(name)) delete process.env[name];
}

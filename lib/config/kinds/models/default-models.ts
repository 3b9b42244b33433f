/** The model that a new part of each kind names, until the user picks one from the server's own list. */
export const DEFAULT_MODELS = {
  openai: "gpt-6-luna",
  anthropic: "claude-sonnet-5-5",
  gemini: "gemini-3.8-flash",
  ollama: "qwen3",
};

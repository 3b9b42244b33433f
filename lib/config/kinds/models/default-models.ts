/** The model that a new part of each kind names, until the user picks one from the server's own list. */
export const DEFAULT_MODELS = {
  openai: "gpt-4.1-mini",
  anthropic: "claude-sonnet-4-5",
  ollama: "llama3.2",
};

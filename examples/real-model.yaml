provider: autogen_agentchat.agents.AssistantAgent
config:
  name: assistant
  model_client:
    provider: autogen_ext.models.openai.OpenAIChatCompletionClient
    config:
      model: gpt-6-luna

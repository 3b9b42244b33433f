provider: autogen_agentchat.agents.AssistantAgent
config:
  name: helper
  system_message: Answer only from the passages that you are given.
  memory:
    - provider: autogen_ext.memory.chromadb.ChromaDBVectorMemory
      config:
        collection_name: policies
        k: 1
  model_client:
    provider: autogen_ext.models.replay.ReplayChatCompletionClient
    config:
      chat_completions:
        - Report the damage within 30 days, and you get a full refund.
teamwright:
  scripted_task: Is a damaged item refunded?

provider: autogen_agentchat.agents.AssistantAgent
config:
  name: editor
  tools:
    - provider: examples.WordCount
      config: {}
  model_client:
    provider: autogen_ext.models.replay.ReplayChatCompletionClient
    config:
      chat_completions:
        - finish_reason: function_calls
          content: [{ id: call_1, name: count_words, arguments: '{"text": "one two three"}' }]
          usage: { prompt_tokens: 0, completion_tokens: 0 }
teamwright:
  scripted_task: Count the words in one two three.

provider: autogen_agentchat.agents.AssistantAgent
config:
  name: reader
  reflect_on_tool_use: true
  tools:
    - provider: teamwright.tools.FetchPage
      config: {}
  model_client:
    provider: autogen_ext.models.replay.ReplayChatCompletionClient
    config:
      chat_completions:
        - finish_reason: function_calls
          content: [{ id: call_1, name: fetch_page, arguments: '{"url": "http://127.0.0.1:8090/"}' }]
          usage: { prompt_tokens: 0, completion_tokens: 0 }
        - The shop opens at 9.
teamwright:
  scripted_task: When does the shop open?

provider: autogen_agentchat.agents.AssistantAgent
config:
  name: analyst
  reflect_on_tool_use: true
  tools:
    - provider: teamwright.tools.SqlFile
      config:
        name: query_stock
        file: examples/stock.csv
  model_client:
    provider: autogen_ext.models.replay.ReplayChatCompletionClient
    config:
      chat_completions:
        - finish_reason: function_calls
          content:
            [{ id: call_1, name: query_stock, arguments: '{"query": "SELECT item FROM stock WHERE quantity = 0"}' }]
          usage: { prompt_tokens: 0, completion_tokens: 0 }
        - The toaster is sold out.
teamwright:
  scripted_task: What is sold out?

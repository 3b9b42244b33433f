provider: autogen_agentchat.agents.AssistantAgent
config:
  name: clerk
  reflect_on_tool_use: true
  tools:
    - provider: autogen_ext.tools.http.HttpTool
      config:
        name: find_order
        description: Finds an order by its number.
        method: GET
        scheme: http
        host: 127.0.0.1
        port: 8090
        path: /orders/{number}
        json_schema:
          type: object
          properties: { number: { type: string } }
          required: [number]
  model_client:
    provider: autogen_ext.models.replay.ReplayChatCompletionClient
    config:
      chat_completions:
        - finish_reason: function_calls
          content: [{ id: call_1, name: find_order, arguments: '{"number": "4417"}' }]
          usage: { prompt_tokens: 0, completion_tokens: 0 }
        - Order 4417 has been shipped.
teamwright:
  scripted_task: Where is order 4417?

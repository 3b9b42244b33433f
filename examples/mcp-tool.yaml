provider: autogen_agentchat.agents.AssistantAgent
config:
  name: converter
  reflect_on_tool_use: true
  workbench:
    - provider: autogen_ext.tools.mcp.McpWorkbench
      config:
        server_params:
          type: StdioServerParams
          command: node
          args: [examples/mcp-server.js]
  model_client:
    provider: autogen_ext.models.replay.ReplayChatCompletionClient
    config:
      chat_completions:
        - finish_reason: function_calls
          content: [{ id: call_1, name: to_kilometres, arguments: '{"miles": 26.2}' }]
          usage: { prompt_tokens: 0, completion_tokens: 0 }
        - That is about 42 kilometres.
teamwright:
  scripted_task: How far is 26.2 miles?

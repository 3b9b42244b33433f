provider: autogen_agentchat.agents.AssistantAgent
config:
  name: planner
  reflect_on_tool_use: true
  tools:
    - provider: autogen_core.tools.FunctionTool
      config:
        name: days_between
        description: Counts the days from one date to another.
        source_code: |
          from datetime import date

          def days_between(start: date, end: date) -> int:
              return (end - start).days
  model_client:
    provider: autogen_ext.models.replay.ReplayChatCompletionClient
    config:
      chat_completions:
        - finish_reason: function_calls
          content: [{ id: call_1, name: days_between, arguments: '{"start": "2027-03-01", "end": "2027-06-15"}' }]
          usage: { prompt_tokens: 0, completion_tokens: 0 }
        - There are 106 days.
teamwright:
  scripted_task: How many days are there from 1 March to 15 June 2027?

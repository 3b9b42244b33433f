provider: autogen_agentchat.agents.CodeExecutorAgent
config:
  name: coder
  code_executor:
    provider: autogen_ext.code_executors.local.LocalCommandLineCodeExecutor
    config:
      timeout: 60
  model_client:
    provider: autogen_ext.models.replay.ReplayChatCompletionClient
    config:
      chat_completions:
        - "```python\nprint(sum(range(1, 101)))\n```"
        - The sum is 5050.
teamwright:
  scripted_task: Add the numbers from 1 to 100.

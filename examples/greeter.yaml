provider: autogen_agentchat.teams.RoundRobinGroupChat
label: Greeter
config:
  max_turns: 1
  participants:
    - provider: autogen_agentchat.agents.AssistantAgent
      config:
        name: greeter
        system_message: Greet the user.
        model_client:
          provider: autogen_ext.models.replay.ReplayChatCompletionClient
          config:
            chat_completions:
              - Hello from Teamwright.
teamwright:
  scripted_task: Say hello.

provider: teamwright.agents.ForEach
label: Regional notes
config:
  name: regions
  items: "{{task}}"
  task: Write one sentence on this week in the {{item}} region.
  answer_from: writer
  member:
    provider: autogen_agentchat.teams.RoundRobinGroupChat
    config:
      max_turns: 6
      termination_condition:
        provider: autogen_agentchat.conditions.TextMentionTermination
        config: { text: APPROVED }
      participants:
        - provider: autogen_agentchat.agents.AssistantAgent
          config:
            name: writer
            model_client:
              provider: autogen_ext.models.replay.ReplayChatCompletionClient
              config:
                chat_completions: [Sales were good., Sales rose by 4%.]
        - provider: autogen_agentchat.agents.AssistantAgent
          config:
            name: critic
            system_message: Ask for a figure if there is none. Otherwise say APPROVED.
            model_client:
              provider: autogen_ext.models.replay.ReplayChatCompletionClient
              config:
                chat_completions: [Give a figure., That is clear. APPROVED]

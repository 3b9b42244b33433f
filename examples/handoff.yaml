provider: autogen_agentchat.teams.Swarm
label: Help desk
config:
  termination_condition:
    provider: autogen_agentchat.conditions.TextMentionTermination
    config: { text: DONE }
  participants:
    - provider: autogen_agentchat.agents.AssistantAgent
      config:
        name: triage
        system_message: Hand the customer off to the agent who can help.
        handoffs:
          - { target: billing, description: Use this for refunds and invoices. }
        model_client:
          provider: autogen_ext.models.replay.ReplayChatCompletionClient
          config:
            chat_completions:
              - finish_reason: function_calls
                content: [{ id: call_1, name: transfer_to_billing, arguments: "{}" }]
                usage: { prompt_tokens: 0, completion_tokens: 0 }
    - provider: autogen_agentchat.agents.AssistantAgent
      config:
        name: billing
        system_message: Answer questions about payments. End your answer with DONE.
        model_client:
          provider: autogen_ext.models.replay.ReplayChatCompletionClient
          config:
            chat_completions:
              - Your refund will arrive within five days. DONE
teamwright:
  scripted_task: Where is my refund?

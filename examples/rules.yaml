provider: autogen_agentchat.teams.GraphFlow
label: Reviewed report
config:
  max_turns: 10
  graph:
    default_start_node: writer
    nodes:
      writer: { name: writer, edges: [{ target: critic }] }
      critic:
        name: critic
        edges:
          - target: post
            teamwright:
              when: { field: verdict, op: equals, value: approve }
          - target: rejected
            teamwright:
              when:
                all:
                  - { turns: critic, op: greater_than, value: 2 }
                  - { field: verdict, op: not_equals, value: approve }
          - target: writer
            teamwright: { when: otherwise }
      post: { name: post }
      rejected: { name: rejected }
  participants:
    - provider: teamwright.agents.Fail
      config:
        name: rejected
        message: "The critic rejected three drafts: {{agents.critic.reason}}"
    - provider: autogen_agentchat.agents.AssistantAgent
      config:
        name: writer
        system_message: Write the weekly report, and revise it as the critic asks.
        model_client:
          provider: autogen_ext.models.replay.ReplayChatCompletionClient
          config:
            chat_completions: ["Sales rose.", "Sales rose by 4% to $12,400."]
    - provider: autogen_agentchat.agents.AssistantAgent
      config:
        name: critic
        system_message: Approve the report only if it gives figures.
        structured_message_factory:
          provider: autogen_agentchat.messages.StructuredMessageFactory
          config:
            content_model_name: Review
            json_schema:
              type: object
              properties:
                verdict: { type: string, enum: [approve, revise] }
                reason: { type: string }
              required: [verdict, reason]
        model_client:
          provider: autogen_ext.models.replay.ReplayChatCompletionClient
          config:
            chat_completions:
              - '{"verdict": "revise", "reason": "Cannot approve without figures."}'
              - '{"verdict": "approve", "reason": "It has the figures."}'
    - provider: autogen_agentchat.agents.AssistantAgent
      config:
        name: post
        system_message: Repeat the approved report.
        model_client:
          provider: autogen_ext.models.replay.ReplayChatCompletionClient
          config:
            chat_completions: ["This week: sales rose by 4% to $12,400."]
teamwright:
  scripted_task: Write the weekly report.

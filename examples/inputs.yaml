provider: autogen_agentchat.agents.AssistantAgent
label: Support desk
teamwright:
  scripted_task: I was charged twice.
  inputs:
    type: object
    required: [customer_id]
    properties:
      customer_id: { type: string, description: The customer who is signed in. }
      language: { type: string, default: English }
config:
  name: billing
  system_message: You help customer {{inputs.customer_id}} with their bill. Answer in {{inputs.language}}.
  tools:
    - provider: teamwright.tools.TypeScriptFunction
      teamwright:
        arguments: { customer: "{{inputs.customer_id}}" }
      config:
        source_code: |
          /** Refunds a charge. */
          export default function refund(customer: string, amount: number) {
            return `Refunded ${amount} euros to ${customer}.`;
          }
  model_client:
    provider: autogen_ext.models.replay.ReplayChatCompletionClient
    config:
      chat_completions:
        - finish_reason: function_calls
          content: [{ id: call_1, name: refund, arguments: '{"amount": 20}' }]
          usage: { prompt_tokens: 0, completion_tokens: 0 }

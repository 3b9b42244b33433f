provider: autogen_agentchat.agents.AssistantAgent
label: Support desk
teamwright:
  scripted_task: I was charged twice for order 2210.
  inputs:
    type: object
    required: [customer_id]
    properties:
      customer_id: { type: string, description: The customer who is signed in. }
      language: { type: string, default: English }
config:
  name: billing
  system_message: You help customer {{inputs.customer_id}} with orders and refunds. Answer in {{inputs.language}}.
  tools:
    - provider: teamwright.tools.TypeScriptFunction
      teamwright:
        arguments: { customer: "{{inputs.customer_id}}" }
      config:
        source_code: |
          /** Refunds an amount in euros on one of the customer's orders. */
          export default function refund(customer: string, order: string, amount: number) {
            return `Refunded €${amount.toFixed(2)} on order ${order} to customer ${customer}.`;
          }
  model_client:
    provider: autogen_ext.models.replay.ReplayChatCompletionClient
    config:
      chat_completions:
        - finish_reason: function_calls
          content: [{ id: call_1, name: refund, arguments: '{"order": "2210", "amount": 18.5}' }]
          usage: { prompt_tokens: 0, completion_tokens: 0 }

export { applyProof } from "./apply";
export { readConversation } from "./conversation";
export { diagnose, textOfStep } from "./diagnosis";
export { draftProof, draftSearch } from "./draft-forks";
export { readProof } from "./read-proof";

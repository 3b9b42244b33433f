/** Opens the browser's file picker. */
export function pickFiles(options: { multiple?: boolean; accept?: string }, onPick: (files: File[]) => void): void {
  const input = Object.assign(document.createElement("input"), { type: "file", ...options });
  input.onchange = () => onPick([...(input.files ?? [])]);
  input.click();
}

// The `${NAME}` references to secrets. Kinds import them from here, since `credentials.ts` needs the registry.
export const SECRET_NAME = /^[A-Za-z_]\w*$/;
const REFERENCE = /\$\{([A-Za-z_]\w*)\}/g;

export function referencesIn(text: string): string[] {
  return [...text.matchAll(REFERENCE)].map(([, name]) => name as string);
}

export function expandReferences(text: string, valueOfSecret: (name: string) => string): string {
  return text.replace(REFERENCE, (_, name: string) => valueOfSecret(name));
}

export function referenceTo(name: string): string {
  return `\${${name}}`;
}

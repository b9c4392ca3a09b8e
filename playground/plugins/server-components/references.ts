// What stands for client components, and marks actions, among the server components.
import { registerClientReference, registerServerReference } from 'react-server-dom-webpack/server';

export { createClientModuleProxy as moduleReference } from 'react-server-dom-webpack/server';

export function reference(id: string, name: string): unknown {
  const refuse = (): never => {
    throw new Error(
      `"${name}" is from a file with "use client". The server can render it or pass it on, but not call it.`,
    );
  };
  return registerClientReference(refuse, id, name);
}

export function registerActions(id: string, exports: object): void {
  for (const [name, action] of Object.entries(exports))
    if (typeof action === 'function') registerServerReference(action, id, name);
}

import { lineAt, walk } from '../scripts.ts';

/** A module that has none of these is of no interest. */
export const MARKERS = [
  /['"]use client['"]\s*([;}/]|$)/m,
  /['"]use server['"]\s*([;}/]|$)/m,
  /['"]server-only['"]/,
  /['"]client-only['"]/,
];
const KINDS = new Map<unknown, 'client' | 'server'>([
  ['use client', 'client'],
  ['use server', 'server'],
]);

/**
 * A module's directive and its exports. CommonJS has no list of exports. `isOnServer` if a server
 * component has imported it.
 */
export function readModule(
  path: string,
  code: string,
  isOnServer: boolean,
): { kind?: 'client' | 'server'; exports?: string[] } {
  const refuse = (at: number, detail: string): never => {
    throw new Error(`${path}:${lineAt(code, at)}: ${detail}`);
  };
  let kind: 'client' | 'server' | undefined;
  let top: readonly object[] = [];
  const imported = new Map<unknown, number>();
  const { hasModuleSyntax, staticExports } = walk(path, code, {
    Program: ({ body }) => void (top = body),
    ExpressionStatement(node) {
      const { expression: text, directive, start } = node;
      const found = text.type === 'Literal' && KINDS.get(text.value);
      if (!found) return;
      if (!directive || !top.includes(node))
        refuse(
          start,
          `"use ${found}" must come before all other code of its file. Move it there, or move this code to a file of its own.`,
        );
      if (kind && kind !== found)
        refuse(start, 'The file has both "use client" and "use server". Split it.');
      kind = found;
    },
    ImportDeclaration: ({ source }) => void imported.set(source.value, source.start),
    CallExpression({ callee, arguments: [first] }) {
      if (callee.type === 'Identifier' && callee.name === 'require' && first?.type === 'Literal')
        imported.set(first.value, first.start);
    },
  });

  const isReplaced = kind === (isOnServer ? 'client' : 'server');
  const [marker, detail] = isOnServer
    ? ['client-only', 'a server component imports it. Import it from a file with "use client".']
    : ['server-only', "it is a part of the client's code. Import it from server components only."];
  if (!isReplaced && imported.has(marker))
    refuse(imported.get(marker)!, `The file imports "${marker}", but ${detail}`);
  if (!kind || (kind === 'client' && !(isOnServer && hasModuleSyntax))) return { kind };
  if (!hasModuleSyntax)
    refuse(0, 'A file with "use server" must be an ES module. Export its actions with "export".');
  const exports = staticExports
    .flatMap(({ entries }) => entries)
    .filter(({ isType }) => !isType)
    .map(({ exportName, start }) => {
      if (exportName.kind === 'None')
        refuse(start, `"export *" hides names from "use ${kind}". List them.`);
      return exportName.name ?? 'default';
    });
  // An overloaded function is exported more than once.
  return { kind, exports: [...new Set(exports)] };
}

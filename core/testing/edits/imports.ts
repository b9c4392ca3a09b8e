import { escapeRegExp } from '../../helpers/values';

/**
 * A script without its imports of `request`. What they bound stays declared, so that the rest
 * still compiles. An import that this misreads fails a clean build, and the edit is then left out.
 */
export function withoutImport(code: string, request: string): string {
  const quoted = String.raw`['"]${escapeRegExp(request)}['"]`;
  const attributes = String.raw`(?:\s*(?:with|assert)\s*\{[^}]*\})?`;
  const statement = String.raw`\bimport\s*(?:([\w$\s,{}*]+?)\s*from\s*)?${quoted}${attributes};?`;
  const call = String.raw`(?<![.\w])(import|require)\(\s*(?:/\*[^]*?\*/\s*)*${quoted}\s*\)`;
  return code
    .replace(new RegExp(statement, 'g'), (all, clause: string = '') =>
      /^type\s+[^\s,]/.test(clause) ? all : declare(clause),
    )
    .replace(new RegExp(call, 'g'), (_all, how) =>
      how === 'import' ? 'Promise.resolve({})' : 'Object({})',
    );
}

function declare(clause: string): string {
  const names = clause.split(/[,{}]/).flatMap((part) => /[\w$]+(?=\s*$)/.exec(part) ?? []);
  return names.length > 0 ? `var ${names.join(', ')};` : ';';
}

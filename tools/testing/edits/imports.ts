/** What stands before and after the quoted request. */
const STATEMENT = {
  head: /^import\s*(?:([\w$\s,{}*]+?)\s*from\s*)?$/,
  tail: /^(?:\s*(?:with|assert)\s*\{[^}]*\})?;?/,
};
const CALL = { head: /^(import|require)\(\s*(?:\/\*[^]*?\*\/\s*)*$/, tail: /^\s*\)/ };

/**
 * A script without its imports of `request`. What they bound stays declared, so that the rest
 * still compiles. An import that this misreads fails a clean build, and the edit is then left out.
 */
export function withoutImport(code: string, request: string): string {
  return [`'${request}'`, `"${request}"`].reduce(
    (text, quoted) => text.split(quoted).reduce((before, after) => join(before, quoted, after)),
    code,
  );
}

function join(before: string, quoted: string, after: string): string {
  const start = Math.max(before.lastIndexOf('import'), before.lastIndexOf('require('));
  const isKeyword = start >= 0 && !/[.\w$]/.test(before[start - 1] ?? '');
  const head = isKeyword ? before.slice(start) : '';
  const [statement, call] = [STATEMENT.head.exec(head), CALL.head.exec(head)];
  const end = (statement ? STATEMENT : CALL).tail.exec(after);
  if (!end || !(statement ?? call) || /^type\s+[^\s,]/.test(statement?.[1] ?? '')) {
    return before + quoted + after;
  }
  const value = call?.[1] === 'import' ? 'Promise.resolve({})' : 'Object({})';
  return (
    before.slice(0, start) +
    (statement ? declare(statement[1]) : value) +
    after.slice(end[0].length)
  );
}

function declare(clause = ''): string {
  const names = clause.split(/[,{}]/).flatMap((part) => /[\w$]+(?=\s*$)/.exec(part) ?? []);
  return names.length > 0 ? `var ${names.join(', ')};` : ';';
}

// An ESLint rule. eslint-plugin-import's no-cycle passes over type imports, which count here.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import typescript from 'typescript';

function fileOf(importer, request) {
  if (!request.startsWith('.')) return undefined;
  const path = resolve(dirname(importer), request);
  return [`${path}.ts`, `${path}/index.ts`, path].find(existsSync);
}

function importsOf(file, text = readFileSync(file, 'utf8')) {
  return typescript
    .preProcessFile(text)
    .importedFiles.map(({ fileName, pos }) => ({ file: fileOf(file, fileName), index: pos }))
    .filter((it) => it.file);
}

/** The files that lead from one to another, if any do. */
function chain(from, to, seen) {
  if (from === to) return [to];
  if (seen.has(from)) return undefined;
  seen.add(from);
  for (const { file } of importsOf(from)) {
    const rest = chain(file, to, seen);
    if (rest) return [from, ...rest];
  }
  return undefined;
}

export const noCycle = {
  create: (context) => ({
    Program() {
      const { filename, cwd, sourceCode } = context;
      const seen = new Set();
      for (const { file, index } of importsOf(filename, sourceCode.text)) {
        const files = chain(file, filename, seen)?.map((it) => relative(cwd, it));
        if (!files) continue;
        const message = `This import runs in a circle: ${files.join(' → ')}.`;
        context.report({ loc: sourceCode.getLocFromIndex(index), message });
      }
    },
  }),
};

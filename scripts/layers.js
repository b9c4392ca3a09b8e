// An ESLint rule that holds the layers of docs/internals/architecture.md.
import { dirname, relative, resolve, sep } from 'node:path';

/** The folders of `core` and of `adapters`, lowest first. Each imports from the rows before it. */
const ROWS = [
  ['core/helpers'],
  ['core/bundler'],
  ['core/records', 'core/loader', 'core/resolving'],
  ['core/coordinator', 'core/inputs'],
  ['core/virtual', 'core/assets', 'core/workers'],
  ['core/compiler'],
  ['core/setup'],
  ['core/instance'],
  ['adapters/shared'],
  ['adapters/webpack', 'adapters/rspack'],
  ['adapters/entries'],
];
/** Every tool imports from `core` and `adapters`, and from the tools that are named here. */
const TOOLS = {
  'tools/taps': [],
  'tools/testing': ['tools/taps'],
  'tools/check': ['tools/testing'],
  'tools/timing': ['tools/taps'],
  'tools/extend': ['tools/taps'],
  'tools/hooks': [],
};

/** This tool is built as any user's plugin is. */
const ON_PUBLIC_API = 'tools/compat';
const PUBLIC_API = 'adapters/entries/index';

function allowedFor(folder) {
  if (folder === ON_PUBLIC_API) return [folder];
  if (folder in TOOLS) return [folder, ...ROWS.flat(), ...TOOLS[folder]];
  const row = ROWS.findIndex((it) => it.includes(folder));
  return row < 0 ? undefined : [folder, ...ROWS.slice(0, row).flat()];
}

export const layers = {
  create(context) {
    const { cwd, filename } = context;
    const folderOf = (path) => relative(cwd, path).split(sep).slice(0, 2).join('/');
    const own = folderOf(filename);
    const allowed = allowedFor(own);
    const check = ({ source }) => {
      if (!allowed || !source?.value?.startsWith('.')) return;
      const path = resolve(dirname(filename), source.value);
      const target = folderOf(path);
      if (allowed.includes(target)) return;
      if (own === ON_PUBLIC_API && path === resolve(cwd, PUBLIC_API)) return;
      const permitted = own === ON_PUBLIC_API ? PUBLIC_API : 'lower layers';
      const message = `${own} may not import ${target}. Import from ${permitted} only.`;
      context.report({ node: source, message });
    };
    return {
      Program(node) {
        const message = `${own} is in no layer. Move it, or add it to scripts/layers.js.`;
        if (!allowed) context.report({ node, message });
      },
      'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration': check,
    };
  },
};

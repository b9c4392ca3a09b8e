// Holds the layers of docs/internals/architecture.md.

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
const LIBRARY = ROWS.flat();
const MAY_IMPORT = {
  ...Object.fromEntries(
    ROWS.flatMap((row, index) => row.map((folder) => [folder, ROWS.slice(0, index).flat()])),
  ),
  'tools/taps': LIBRARY,
  'tools/hooks': LIBRARY,
  'tools/testing': [...LIBRARY, 'tools/taps'],
  'tools/timing': [...LIBRARY, 'tools/taps'],
  'tools/extend': [...LIBRARY, 'tools/taps'],
  'tools/check': [...LIBRARY, 'tools/testing'],
  // It is built as any user's plugin is.
  'tools/compat': ['adapters/entries/index.ts'],
};

const SOURCE = '^(core|adapters|tools)/';
const within = (paths) => `^(${paths.join('|')})(/|$)`;
const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

export default {
  forbidden: [
    forbid('no-circle', {}, { circular: true }),
    forbid('in-no-layer', { path: SOURCE, pathNot: within(Object.keys(MAY_IMPORT)) }, {}),
    ...Object.entries(MAY_IMPORT).map(([folder, lower]) =>
      forbid(
        'lower-layers-only',
        { path: within([folder]) },
        { path: SOURCE, pathNot: within([folder, ...lower]) },
      ),
    ),
  ],
  // Imports of types count too.
  options: { tsPreCompilationDeps: true, includeOnly: SOURCE },
};

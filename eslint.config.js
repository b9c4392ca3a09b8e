import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { noCycle } from './scripts/no-cycle.js';

/** The layers of `core`, lowest first. Each imports from those below it; `*` is the loose files. */
const LAYERS = [
  ['helpers'],
  ['bundler'],
  ['records', 'loader', 'resolving', 'hooks'],
  ['virtual', 'assets', 'workers'],
  ['*'],
  ['taps'],
  ['setup', 'timing', 'extend'],
  ['instance'],
  ['testing'],
  ['command'],
];

const bundlers = { regex: '^(webpack($|/)|@rspack/)', message: 'Use the Adapter.' };
const adapters = { group: ['**/adapters/**'], message: 'Imports point from adapters to core.' };
const restrict = (...patterns) => ({
  '@typescript-eslint/no-restricted-imports': ['error', { patterns }],
});

const layers = LAYERS.flatMap((folders, height) => {
  const below = LAYERS.slice(0, height).flat();
  const allowed = below.map((it) => (it === '*' ? '[^/]+$' : `${it}/`)).join('|') || '$';
  const refusing = (files, regex) => {
    const message = 'Import from lower layers only. See docs/architecture.md.';
    return { files: [files], rules: restrict(bundlers, adapters, { regex, message }) };
  };
  return folders.flatMap((folder) =>
    folder === '*'
      ? refusing('core/*', `^\\./(?!${allowed})[^/]+/`)
      : [
          refusing(`core/${folder}/*`, `^\\.\\./(?!${allowed})`),
          refusing(`core/${folder}/*/*`, `^\\.\\./\\.\\./(?!${allowed})`),
        ],
  );
});

export default defineConfig(
  { ignores: ['**/dist', 'tmp'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }] } },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['test/hosts/apps/**/*.{js,jsx}'],
    languageOptions: { globals: { ...globals.browser, tone: 'readonly' } },
  },
  { files: ['playground/site/**'], languageOptions: { globals: globals.browser } },
  {
    files: ['core/**', 'adapters/**'],
    plugins: { imports: { rules: { 'no-cycle': noCycle } } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      'imports/no-cycle': 'error',
    },
  },
  { files: ['core/**', 'playground/plugins/**'], rules: restrict(bundlers, adapters) },
  { files: ['adapters/**'], rules: restrict({ ...bundlers, allowTypeImports: true }) },
  layers,
);

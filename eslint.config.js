import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const bundlers = { regex: '^(webpack($|/)|@rspack/)', message: 'Use the Adapter.' };
const adapters = { group: ['**/adapters/**'], message: 'Imports point from adapters to core.' };
const restrict = (...patterns) => ({
  '@typescript-eslint/no-restricted-imports': ['error', { patterns }],
});

export default defineConfig(
  { ignores: ['**/dist'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  { files: ['playground/site/**'], languageOptions: { globals: globals.browser } },
  {
    files: ['core/**', 'adapters/**'],
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' },
  },
  { files: ['core/**', 'playground/plugins/**'], rules: restrict(bundlers, adapters) },
  { files: ['adapters/**'], rules: restrict({ ...bundlers, allowTypeImports: true }) },
);

import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const bundlers = { regex: '^(webpack($|/)|@rspack/)', message: 'Use the Adapter.' };
const internals = { regex: '^\\.[./]*/(core|adapters|tools)/', message: 'Use the public API.' };
const restrict = (...patterns) => ({
  '@typescript-eslint/no-restricted-imports': ['error', { patterns }],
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
  { files: ['playground/{site,apps}/**'], languageOptions: { globals: globals.browser } },
  {
    files: ['core/**', 'adapters/**', 'tools/**'],
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
    },
  },
  { files: ['core/**'], rules: restrict(bundlers) },
  { files: ['adapters/**', 'tools/**'], rules: restrict({ ...bundlers, allowTypeImports: true }) },
  { files: ['playground/plugins/**'], rules: restrict(bundlers, internals) },
);

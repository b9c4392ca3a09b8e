import { fileURLToPath } from 'node:url';

/** With `--env`: other folders for an app's sources and for its output. */
export type Env = { app?: string; out?: string };

export const pathOf = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

export const SHARED = {
  mode: 'production',
  module: {
    rules: [
      {
        test: /\.tsx?$/,
        loader: 'esbuild-loader',
        options: { target: 'es2022', jsx: 'automatic', jsxImportSource: 'preact' },
      },
    ],
  },
};

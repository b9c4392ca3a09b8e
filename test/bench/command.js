// What ploadin check takes on a sound project, beside one clean build by the bundler's command.
import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { writeFiles } from '../support/files.js';
import { userEnv } from '../support/processes.js';
import { inTurns } from './measure.js';
import { synthetic } from './work.js';

/** So many that a clean build takes more than two seconds. */
const MODULES = { webpack: 5000, rspack: 50_000 };
const [FEATURES, PARTS] = [30, 10];

/** Each writes its sources, and gives the code of its configuration. */
export const CHECKED_PROJECTS = {
  'check, small modules'(folder, bundler) {
    synthetic(folder, { modules: MODULES[bundler] });
    return '{ mode: "development", devtool: false }';
  },
  'check, TypeScript and Sass'(folder, bundler) {
    writeFiles(folder, typedApp());
    const extract =
      bundler === 'rspack'
        ? 'require("@rspack/core").CssExtractRspackPlugin'
        : 'require("mini-css-extract-plugin")';
    return `{
      mode: 'production',
      entry: './src/index.ts',
      output: { filename: '[name].[contenthash].js' },
      resolve: { extensions: ['.ts', '.js'] },
      module: { rules: [
        { test: /\\.ts$/, loader: 'ts-loader' },
        { test: /\\.scss$/, type: 'javascript/auto', use: [${extract}.loader, 'css-loader', 'sass-loader'] },
      ] },
      plugins: [new (${extract})({ filename: '[name].[contenthash].css' }), new (require('html-webpack-plugin'))()],
    }`;
  },
};

/** Lazy features, each with a stylesheet and with typed parts. */
function typedApp() {
  const range = (count, make) => Array.from({ length: count }, (_, index) => make(index));
  const compilerOptions = { strict: true, module: 'esnext', target: 'es2020', types: [] };
  const files = {
    'tsconfig.json': JSON.stringify({ compilerOptions, include: ['src'] }),
    'src/_theme.scss': '$gap: 4px;\n@mixin box($size) { margin: $gap * $size; padding: $gap }\n',
    'src/index.ts': range(FEATURES, (it) => `import('./f${it}/index').then(console.log);\n`).join(
      '',
    ),
  };
  for (let feature = 0; feature < FEATURES; feature++) {
    const rule = (it) => `.f${feature}-${it} { @include theme.box(${it}); &:hover { top: 1px } }\n`;
    files[`src/f${feature}/style.scss`] = `@use '../theme';\n${range(PARTS, rule).join('')}`;
    files[`src/f${feature}/index.ts`] =
      `import './style.scss';\n${range(PARTS, (it) => `import { Part${it} } from './part${it}';\n`).join('')}` +
      `export const parts = [${range(PARTS, (it) => `new Part${it}().render(document.body)`)}];\n`;
    for (let part = 0; part < PARTS; part++) {
      files[`src/f${feature}/part${part}.ts`] = `interface Row { label: string; count: number }
export class Part${part} {
  private rows: Row[] = [{ label: 'Row ${feature} ${part}', count: ${part} }];
  render(parent: HTMLElement): number {
    for (const { label } of this.rows) parent.append(label.toUpperCase());
    return this.rows.reduce((sum, { count }) => sum + count, 0);
  }
}
`;
    }
  }
  return files;
}

export function compareCheck(folder, project, bundler, rounds) {
  const config = CHECKED_PROJECTS[project](folder, bundler);
  writeFiles(folder, {
    'package.json': '{}',
    [`${bundler}.config.js`]: `module.exports = ${config};`,
  });
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'));
  const commands = {
    'clean build': [resolve('node_modules/.bin', bundler), 'build'],
    'ploadin check': [resolve('dist/cli.cjs'), 'check'],
  };
  return inTurns(Object.keys(commands), rounds, (variant) => {
    const start = performance.now();
    execFileSync(process.execPath, commands[variant], { cwd: folder, env: userEnv, stdio: 'pipe' });
    return { ms: performance.now() - start };
  });
}

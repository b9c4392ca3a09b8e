// Projects whose loaders and configurations read files, folders and variables.
import { Site } from './site.js';

const HEAD = `const fs = require('node:fs'), { join } = require('node:path');\n`;

/** A loader that appends a value to its module. */
export const appending = (value, before = '') =>
  `${HEAD}module.exports = function (source) {
    ${before};
    return source + ';console.log(' + JSON.stringify(${value}) + ')';
  }`;

/** Files of kinds that the kit would not guess, and a loader's code that emits copies of them. */
export const DATA = {
  'q.graphql': '{ user { name } }',
  VERSION: 'one',
  'snippets/x.js': 'hello()',
  'logo.png': Buffer.of(0x89, 0xff, 0xfe),
};
export const copying = (declares) => `for (const name of ${JSON.stringify(Object.keys(DATA))}) {
    if (${declares}) this.addDependency(join(this.rootContext, name));
    this.emitFile(name + '.txt', fs.readFileSync(name, 'latin1'));
  }`;

/** A folder of scripts, and a loader's code that imports them all. */
export const PARTS = { 'src/parts/x.js': 'console.log("x")', 'src/parts/y.js': 'console.log("y")' };
export const listing = (declares) => `const parts = join(this.context, 'parts');
  if (${declares}) this.addContextDependency(parts);
  source += fs.readdirSync(parts).map((it) => 'import "./parts/' + it + '";').join('')`;

/** The part of a configuration that turns on a disk cache. */
export const diskCacheOf = (bundler, more = '') =>
  `cache: { type: '${bundler === 'webpack' ? 'filesystem' : 'persistent'}', ${more} },`;

/** `loader.js`, if there is one, is the loader of `src/a.js`. The rest is code for the configuration. */
export function siteWith(bundler, files, { options = '{}', more = '', before = '' } = {}) {
  const rule = `{ test: /a\\.js$/, loader: './loader.js', options: ${options} }`;
  return new Site({
    ...files,
    [`${bundler}.config.js`]: `${HEAD}${before}; module.exports = {
      mode: 'development',
      ${files['loader.js'] ? `module: { rules: [${rule}] },` : ''}
      ${more}
    }`,
  });
}

// Virtual modules under published loaders, which take folders and settings from a module's path.
import { cssExtraction } from '../matrix.js';
import { likeAFile } from '../support/like-a-file.js';

const stylesheets =
  (test, ...loaders) =>
  ({ exports }) => {
    const { plugin, rule } = cssExtraction(exports);
    return {
      plugins: [plugin],
      module: { rules: [{ ...rule, test, use: [...rule.use, ...loaders] }] },
    };
  };
const inContext =
  (rule) =>
  ({ folder }) => ({ module: { rules: [{ include: folder, ...rule }] } });
const importing = { 'index.js': 'import "MODULE";' };

for (const isDerived of [false, true]) {
  likeAFile(`PostCSS with a config in the context${isDerived ? ', derived' : ''}`, {
    name: 'uno.css',
    id: 'uno.css',
    code: '.WORD { color: brand }',
    files: {
      ...importing,
      'postcss.config.cjs': `module.exports = { plugins: [{
        postcssPlugin: "brand", Declaration(it) { if (it.value === "brand") it.value = "teal"; },
      }] };`,
    },
    config: stylesheets(/\.css$/, 'postcss-loader'),
    isDerived,
    shows: /teal/,
  });
}

likeAFile('Sass with @use', {
  name: 'a.scss',
  code: '@use "./theme/colors"; .WORD { color: colors.$brand }',
  files: { ...importing, 'theme/_colors.scss': '$brand: teal;' },
  config: stylesheets(/\.scss$/, 'sass-loader'),
  shows: /teal/,
});

likeAFile('CSS modules', {
  name: 'a.module.css',
  code: '.WORD { composes: base from "./base.module.css"; top: 0 }',
  files: {
    'index.js': 'import * as names from "MODULE"; export default { ...names };',
    'base.module.css': '.base { left: 0 }',
  },
  config(given) {
    const config = stylesheets(/\.css$/)(given);
    config.module.rules[0].use[1].options.modules = { auto: true, localIdentName: 'x-[local]' };
    return config;
  },
  shows: /x-first x-base/,
});

for (const transpileOnly of [true, false]) {
  likeAFile(`ts-loader${transpileOnly ? ', transpiling only' : ''}`, {
    name: 'a.ts',
    code: 'import { typed } from "./b"; const all: string[] = ["WORD", typed]; export default all;',
    files: {
      'b.ts': 'export const typed: string = "typed";',
      'tsconfig.json': JSON.stringify({
        compilerOptions: { module: 'es2020', target: 'es2020', lib: ['es5'], types: [] },
        files: ['b.ts'],
      }),
    },
    config: (given) => ({
      ...inContext({ test: /\.ts$/, loader: 'ts-loader', options: { transpileOnly } })(given),
      resolve: { extensions: ['.ts', '.js'] },
    }),
  });
}

likeAFile('Babel with a .babelrc', {
  name: 'a.js',
  code: 'export default ["WORD", "PLAIN"];',
  files: {
    'package.json': '{}',
    '.babelrc': '{ "plugins": ["./swap.cjs"] }',
    'swap.cjs': `module.exports = () => ({ visitor: {
      StringLiteral({ node }) { if (node.value === "PLAIN") Object.assign(node, { value: "babel", extra: null }); },
    } });`,
  },
  config: (given) =>
    inContext({ test: /\.js$/, loader: 'babel-loader', options: { root: given.folder } })(given),
  shows: /babel/,
});

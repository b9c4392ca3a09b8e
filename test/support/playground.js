import { MessagesPlugin } from '../../playground/plugins/messages.ts';
import { PseudoLocalePlugin } from '../../playground/plugins/pseudo-locale.ts';

export const german = '{\n  "Hello": "Grüß dich"\n}\n';
export const files = {
  'index.js': `import catalogues from 'virtual:messages';
    import { first } from './first.js';
    import 'tiny';
    const t = (text) => text, css = () => {};
    // t('in a comment')
    export const all = { catalogues, first, texts: [t('Hello'), t(\`New\`), "t('in a string')"], own: css\`top: 2px\` };
    export const info = typeof __BUILD_INFO__ === 'object' && __BUILD_INFO__;
    import(/* webpackChunkName: "lazy" */ './lazy.js');`,
  'first.js':
    'const css = () => {};\nexport const first = css`\n  top: 1px;\n`;\nexport const after = "needle";',
  'lazy.js': 'const css = () => {}; export default css`top: 3px`;',
  'locales/de.json': german,
  'node_modules/tiny/index.js': 'globalThis.tiny = 1',
  'node_modules/tiny/package.json': '{ "name": "tiny", "version": "1.0.0", "license": "ISC" }',
};
export const withMessages = (...plugins) => ({ plugins: [new MessagesPlugin(), ...plugins] });
export const withPseudoLocale = (messages = new MessagesPlugin()) => ({
  plugins: [messages, new PseudoLocalePlugin(messages)],
});

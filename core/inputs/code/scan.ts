/** Finds the imports of a script in JavaScript or TypeScript, from its tokens. */
import { lazy } from '../../helpers/lazy';

interface Token {
  readonly type: string;
  readonly value: string;
}

export interface Import {
  /** For a computed request, the text that it is known to start with. */
  readonly request: string;
  readonly isComputed: boolean;
  readonly isRequire: boolean;
}

export interface Scan {
  readonly imports: Import[];
  /** The variables that imports are bound to. */
  readonly names: string[];
}

const tokenize = lazy<(text: string, options: { jsx: boolean }) => Iterable<Token>>('js-tokens');
const IGNORED = /Comment|WhiteSpace|LineTerminator/;

export function tokensOf(text: string, jsx = false): Token[] {
  return [...tokenize()(text, { jsx })].filter(({ type }) => !IGNORED.test(type));
}

export function scan(text: string, jsx: boolean): Scan {
  const tokens = tokensOf(text, jsx);
  const word = (index: number): string | undefined => tokens[index]?.value;
  const found: Scan = { imports: [], names: [] };
  const requires = new Set(['require', '__require']);
  const bind = (start: number, end: number): void =>
    tokens
      .slice(start, end)
      .forEach(({ type, value }) => type === 'IdentifierName' && found.names.push(value));

  const takeCall = (index: number): void => {
    const request = textOf(tokens[index + 2]);
    const isComputed = request === undefined || !/^[),]$/.test(word(index + 3) ?? '');
    found.imports.push({ request: request ?? '', isComputed, isRequire: word(index) !== 'import' });
    // As in `const { a } = require('b')`. What a call of the import gives is no import.
    const equals = index - (word(index - 1) === 'await' ? 2 : 1);
    if (isComputed || word(equals) !== '=' || /^[(.[]$/.test(word(index + 4) ?? '')) return;
    let start = equals - 1;
    if (word(start) === '}') while (start > 0 && word(start) !== '{') start--;
    bind(start, equals);
  };

  let statement = 0;
  for (const [index, { type, value }] of tokens.entries()) {
    if (type !== 'IdentifierName' || word(index - 1) === '.') continue;
    const next = tokens[index + 1];
    if (value === 'import' || value === 'export') statement = index;
    if (value === 'createRequire' && word(index - 1) === '=') requires.add(word(index - 2)!);
    if (next?.value === '(' && (value === 'import' || requires.has(value))) takeCall(index);
    else if (next?.type === 'StringLiteral' && (value === 'import' || value === 'from')) {
      if (word(statement + 1) === 'type' && statement + 2 !== index) continue;
      found.imports.push({ request: textOf(next)!, isComputed: false, isRequire: false });
      if (word(statement) === 'import') bind(statement + 1, index);
    }
  }
  return found;
}

/** The text of a string, or of a template up to its first value. */
function textOf(token: Token | undefined): string | undefined {
  const end = { StringLiteral: -1, NoSubstitutionTemplate: -1, TemplateHead: -2 }[
    token?.type ?? ''
  ];
  return end === undefined ? undefined : token!.value.slice(1, end).replace(/\\(.)/g, '$1');
}

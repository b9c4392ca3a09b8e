import fc from 'fast-check';

const LETTERS = [
  'a',
  'b',
  'k',
  'K',
  's',
  'é',
  'É',
  '\u212a',
  'ſ',
  '日',
  '😀',
  '1',
  ' ',
  '\n',
  '\r',
  '(',
  '.',
  '/',
  '{',
  '_',
  '-',
  '\u2028',
];
const ATOMS = [
  ...[
    'a',
    'a',
    'ab',
    'b',
    'k',
    's',
    'é',
    '日',
    '😀',
    '1',
    ' ',
    '-',
    '/',
    '{',
    '{1',
    ']',
    '.',
    '^',
    '$',
  ],
  ...String.raw`\b \B \w \W \d \s \n \( \. \/ \1 \k<n> \x61 \u0061 \u{61} \p{L} \ca \0 \- [ab] [^a] [)|] [\]a] [] [^]`.split(
    ' ',
  ),
];
const QUANTIFIERS = [
  '',
  '',
  '',
  '',
  '',
  '?',
  '*',
  '+',
  '+?',
  '{0}',
  '{0,1}',
  '{2}',
  '{1,}',
  '{00,}',
];
const GROUPS = ['(', '(?:', '(?<n>', '(?=', '(?!', '(?<=', '(?<!'];

const { source } = fc.letrec((tie) => ({
  term: fc
    .tuple(
      fc.oneof(
        { maxDepth: 2 },
        { arbitrary: fc.constantFrom(...ATOMS), weight: 5 },
        {
          arbitrary: fc
            .tuple(fc.constantFrom(...GROUPS), tie('source'))
            .map(([open, inner]) => `${open}${inner})`),
          weight: 1,
        },
      ),
      fc.constantFrom(...QUANTIFIERS),
    )
    .map((parts) => parts.join('')),
  source: fc
    .array(fc.array(tie('term'), { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 2 })
    .map((branches) => branches.map((terms) => terms.join('')).join('|')),
}));

export const patterns = fc
  .tuple(source, fc.constantFrom('', '', 'i', 'u', 'iu', 'm', 's', 'g', 'y', 'v', 'gims'))
  .map(([text, flags]) => {
    try {
      return new RegExp(text, flags);
    } catch {
      return undefined;
    }
  })
  .filter(Boolean);

export const texts = fc.string({ unit: fc.constantFrom(...LETTERS), maxLength: 8 });

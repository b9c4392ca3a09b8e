/** Literals of which a match holds at least one; `undefined` if nothing is certain. */
type Needed = string[] | undefined;

const CLASS = /\[(?:\\[^]|[^\]\\])*\]/y;
const GROUP_START = /\((?:\?(?:<[^=!][^>]*>|<?[=!]|[a-z-]*:))?/y;
const QUANTIFIER = /(?:[*+?]|\{\d+(?:,\d*)?\})\??/y;
/** Escapes that are longer than two characters, or that mean other things under other flags. */
const LONG_ESCAPE = /\\[\dckpPux]/y;
/** Characters that decoding may add, drop or pair up. */
const UNSTABLE = /[\ud800-\udfff\ufeff\ufffd]/;
/** Under the `i` flag, each letter doubles the number of literals. */
const MOST_LETTERS = 4;

/** Finds literals of which every match of a pattern holds one. Gives up rather than guess. */
export function requiredLiterals({ source, flags }: RegExp): Needed {
  if (flags.includes('v')) return undefined;
  const ignoresCase = flags.includes('i');
  // With `iu`, "k" also matches the Kelvin sign and "s" the long s.
  const folds = flags.includes('u') ? /[^\0-\x7f]|[ks]/i : /[^\0-\x7f]/;
  let at = 0;
  let isCertain = true;

  const take = (token: RegExp): string | undefined => {
    token.lastIndex = at;
    const text = token.exec(source)?.[0];
    at += text?.length ?? 0;
    return text;
  };

  /** One character, what a group needs, or `undefined` for anything else. */
  const atom = (): string | Needed => {
    const opening = take(GROUP_START);
    if (opening) {
      const needed = alternatives();
      at++;
      return /^\((\?:|\?<[^=!].*)?$/.test(opening) ? needed : undefined;
    }
    if (take(CLASS)) return undefined;
    if (take(LONG_ESCAPE)) {
      isCertain = false;
      return undefined;
    }
    const isEscaped = source[at] === '\\';
    const character = source[(at += isEscaped ? 2 : 1) - 1]!;
    if ((isEscaped ? /[a-z]/i : /[.^$]/).test(character)) return undefined;
    return UNSTABLE.test(character) || (ignoresCase && folds.test(character))
      ? undefined
      : character;
  };

  const sequence = (): Needed => {
    const candidates: Needed[] = [];
    let run = '';
    const endRun = (): void => {
      if (run) candidates.push(ignoresCase ? spellings(run) : [run]);
      run = '';
    };
    while (at < source.length && source[at] !== '|' && source[at] !== ')') {
      const found = atom();
      const quantifier = take(QUANTIFIER);
      const isOptional = quantifier !== undefined && /^(?:[*?]|\{0+[,}])/.test(quantifier);
      if (typeof found === 'string' && !isOptional) run += found;
      if (typeof found !== 'string' || quantifier) endRun();
      if (Array.isArray(found) && !isOptional) candidates.push(found);
    }
    endRun();
    return candidates.sort((a, b) => shortest(b) - shortest(a))[0];
  };

  const alternatives = (): Needed => {
    const branches = [sequence()];
    while (source[at] === '|') {
      at++;
      branches.push(sequence());
    }
    return branches.includes(undefined) ? undefined : (branches as string[][]).flat();
  };

  const needed = alternatives();
  return isCertain ? needed : undefined;
}

/** Every match of a pattern starts with one of these texts. One is empty if nothing is certain. */
export function requiredStarts({ source, flags }: RegExp): string[] {
  const branches = [''];
  let depth = 0;
  for (const token of source.match(/\\[^]|\[(?:\\[^]|[^\]\\])*\]|[^]/g)!) {
    depth += Number(token === '(') - Number(token === ')');
    if (token === '|' && depth === 0) branches.push('');
    else branches[branches.length - 1] += token;
  }
  const literalStart = /^\^((?:(?:[\w:~@#-]|\\\W)(?![*?{]))*)/;
  return branches.map((it) =>
    /[imv]/.test(flags) ? '' : (literalStart.exec(it)?.[1] ?? '').replace(/\\(.)/g, '$1'),
  );
}

function shortest(literals: Needed): number {
  return Math.min(...(literals ?? ['']).map((literal) => literal.length));
}

/** The start of a text, in every mix of upper and lower case. */
function spellings(text: string): string[] {
  let spelt = [''];
  for (const character of text) {
    const cases = [...new Set([character.toLowerCase(), character.toUpperCase()])];
    if (spelt.length * cases.length > 2 ** MOST_LETTERS) break;
    spelt = spelt.flatMap((start) => cases.map((next) => start + next));
  }
  return spelt;
}

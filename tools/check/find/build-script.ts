import { existsSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { lazy } from '../../../core/helpers/lazy';

const shellQuote = lazy<typeof import('shell-quote')>('shell-quote');

const RUNNERS = /^(npm|yarn|pnpm|bun|run-s|run-p|npm-run-all)$/;

/** One call of a program in a script. */
export interface ScriptCall {
  readonly program: string;
  readonly args: readonly string[];
  /** The environment variables that the script sets for it. */
  readonly variables: Readonly<Record<string, string>>;
}

export interface Manifest {
  readonly scripts?: Readonly<Record<string, unknown>>;
  readonly dependencies?: object;
  readonly devDependencies?: object;
}

/** The `package.json` in the working directory. The bundler will say what is wrong with a broken one. */
export function readManifest(): Manifest {
  try {
    const text = existsSync('package.json') ? readFileSync('package.json', 'utf8') : '{}';
    return Object(JSON.parse(text.replace(/^\ufeff/, ''))) as Manifest;
  } catch {
    return {};
  }
}

/** The first call of one of these programs in the `build` script, or in a script that it runs. */
export function findBuildCall(
  { scripts = {} }: Manifest,
  programs: readonly string[],
): ScriptCall | undefined {
  const seen = new Set<string>();
  const search = (name: string, outer: Omit<ScriptCall, 'program'>): ScriptCall | undefined => {
    const script = Object.hasOwn(scripts, name) && scripts[name];
    if (typeof script !== 'string' || seen.has(name)) return undefined;
    seen.add(name);
    for (const words of commandsIn(script)) {
      // Whatever stands before the program only starts it, as `npx` and `cross-env` do.
      const at = words.findIndex((it) => programs.includes(nameOf(it)) || RUNNERS.test(it));
      if (at < 0) continue;
      const assignments = words.slice(0, at).filter((it) => /^\w+=/.test(it));
      const own = Object.fromEntries(assignments.map((it) => it.split(/=(.*)/s)));
      const variables: ScriptCall['variables'] = { ...outer.variables, ...own };
      const [program = '', ...args] = words.slice(at);
      if (!RUNNERS.test(program))
        return { program: nameOf(program), args: [...args, ...outer.args], variables };
      const passed = args.includes('--') ? args.slice(args.indexOf('--') + 1) : [];
      for (const [index, word] of args.entries()) {
        const found = search(word, { args: passed, variables });
        if (found) return found;
        if (programs.includes(word) && !Object.hasOwn(scripts, word))
          return { program: word, args: args.slice(index + 1), variables };
      }
    }
    return undefined;
  };
  return search('build', { args: [], variables: {} });
}

/** The values of an option in a call, such as those of `--env`. */
export function optionIn(args: readonly string[], ...names: string[]): string[] {
  return args.flatMap((word, index) => {
    const [name = '', inline] = word.split(/=(.*)/s);
    return names.includes(name) ? (inline ?? args[index + 1] ?? []) : [];
  });
}

/** `node_modules/webpack/bin/webpack.js` is `webpack`. */
function nameOf(word: string): string {
  return word.includes('=') ? word : basename(word).replace(/\.[cm]?js$/, '');
}

function commandsIn(script: string): string[][] {
  const commands: string[][] = [[]];
  try {
    for (const token of shellQuote().parse(script, process.env as Record<string, string>)) {
      if (typeof token === 'string') commands.at(-1)!.push(token);
      else if ('pattern' in token) commands.at(-1)!.push(token.pattern);
      else commands.push([]);
    }
  } catch {
    // A script that needs a real shell names no configuration here.
    return [];
  }
  return commands;
}

import { parseArgs } from 'node:util';
import type { BundlerName } from '../../core/bundler/types';
import { problem } from '../../core/helpers/errors';
import { suggest } from '../../core/helpers/suggest';
import { isPlainObject } from '../../core/helpers/values';
import { CHECKS, readIgnore, readSkip } from '../testing/options';
import type { TimeLimits } from '../testing/session/plan';
import type { Check } from '../testing/types';
import { COMMAND, type ConfigArguments } from './types';

export const HELP = `Usage: ploadin check [options]
       ploadin check [options] -- <command>

Checks that the project in this folder gives the same output in a clean build,
on a warm cache and in watch mode. It works on a copy.

With a command, such as "npm run build", it checks that build from outside.

Options:
  -c, --config <file>    The configuration of webpack, rspack or Rsbuild
  --bundler <name>       webpack or rspack
  --env <name[=value]>   For a configuration function; can be repeated
  --mode <mode>          development, production or none
  --skip <check>         Leaves out ${CHECKS.slice(1, -1).join(', ')}; can be repeated
  --ignore <glob>        Leaves out assets; can be repeated
  --timeout <seconds>    How long one build may take
  --allow-network        Lets the builds connect to other programs and hosts
  --json                 Prints only JSON
  -h, --help             Prints this
  -v, --version          Prints the version

Exit codes: 0 if the project is sound, 1 if it has problems, 2 if it could not be checked.`;

const OPTIONS = {
  config: { type: 'string', short: 'c' },
  bundler: { type: 'string' },
  env: { type: 'string', multiple: true },
  mode: { type: 'string' },
  skip: { type: 'string', multiple: true },
  ignore: { type: 'string', multiple: true },
  timeout: { type: 'string' },
  'allow-network': { type: 'boolean' },
  json: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

/** A large project may take minutes, but one that is idle for this long is stuck. */
const LIMITS = { limitMs: 600_000, stallMs: 40_000, setting: '--timeout' };

/** What the user has asked for. */
export interface Arguments extends ConfigArguments {
  /** The program and the arguments after `--`. */
  readonly command: readonly string[] | undefined;
  readonly config: string | undefined;
  readonly bundler: BundlerName | undefined;
  readonly skip: ReadonlySet<Check>;
  readonly limits: TimeLimits;
  readonly allowsNetwork: boolean;
  ignores(asset: string): boolean;
}

/** The arguments before `--`, and the command after it. */
export function splitAtCommand(all: readonly string[]): [own: string[], command?: string[]] {
  // `npx ploadin -- check` has no command.
  const at = all.indexOf('--', Math.max(0, all.indexOf('check')));
  return at < 0 || !all.includes('check') ? [[...all]] : [all.slice(0, at), all.slice(at + 1)];
}

export function readArguments(all: string[]): Arguments | 'help' | 'version' {
  const [args, command] = splitAtCommand(all);
  const { given, words } = sort(args);
  if (given.has('help')) return 'help';
  if (given.has('version')) return 'version';
  if (words.join(' ') !== 'check') {
    const found =
      words.length > 0 ? `There is no command "${words.join(' ')}".` : 'No command is given.';
    throw problem('ploadin', `${found} Run "ploadin check", or "ploadin --help".`);
  }
  if (command?.length === 0)
    throw problem(COMMAND, 'No command follows "--". Give one, such as "npm run build".');
  const forConfig = command && ['config', 'bundler', 'env', 'mode'].find((it) => given.has(it));
  if (forConfig)
    throw problem(
      COMMAND,
      `--${forConfig} does not reach a command. Put it into the command after "--".`,
    );
  const one = (name: string, allowed?: string[]): string | undefined => {
    const [value, ...more] = given.get(name) ?? [];
    if (more.length > 0) throw problem(COMMAND, `--${name} is given twice. Give it once.`);
    if (value === undefined || !allowed || allowed.includes(value)) return value;
    throw problem(COMMAND, `--${name} is "${value}". Give one of ${allowed.join(', ')}.`);
  };
  return {
    command,
    config: one('config'),
    bundler: one('bundler', ['webpack', 'rspack']) as BundlerName | undefined,
    mode: one('mode', ['development', 'production', 'none']),
    env: readEnv(given.get('env') ?? []),
    skip: readSkip(
      given.get('skip')?.flatMap((it) => it.split(',')),
      COMMAND,
    ),
    ignores: readIgnore(given.get('ignore')),
    allowsNetwork: given.has('allow-network'),
    limits: readLimits(one('timeout')),
  };
}

/** Sorts the arguments into options and other words. `--env a b` is `--env a --env b`. */
function sort(args: string[]): { given: Map<string, string[]>; words: string[] } {
  const { tokens } = parseArgs({ args, options: OPTIONS, strict: false, tokens: true });
  const [given, words] = [new Map<string, string[]>(), [] as string[]];
  let isInEnv = false;
  for (const token of tokens) {
    if (token.kind === 'positional')
      (isInEnv && words.length > 0 ? given.get('env')! : words).push(token.value);
    if (token.kind !== 'option') continue;
    const { name, rawName, value = '', inlineValue } = token;
    if (!Object.hasOwn(OPTIONS, name)) {
      const names = Object.keys(OPTIONS).map((it) => `--${it}`);
      throw problem(COMMAND, `There is no option ${rawName}. ${suggest(rawName, names)}`);
    }
    const takesValue = OPTIONS[name as keyof typeof OPTIONS].type === 'string';
    if (takesValue && (!value || (!inlineValue && value.startsWith('--')))) {
      throw problem(COMMAND, `${rawName} has no value. See "ploadin --help".`);
    }
    given.set(name, [...(given.get(name) ?? []), value]);
    isInEnv = name === 'env';
  }
  return { given, words };
}

/** `a.b=c` gives `{ a: { b: 'c' } }`, a name alone `true`, and `a=` undefined. */
export function readEnv(settings: readonly string[]): Record<string, unknown> {
  const env: Record<string, unknown> = {};
  for (const setting of settings) {
    const [, path = '', value] = /^([^=]*)(?:=(.*))?$/s.exec(setting)!;
    const keys = path.split('.');
    if (keys.includes('__proto__'))
      throw problem(COMMAND, `--env cannot set "${path}". Rename it.`);
    let holder = env;
    for (const key of keys.slice(0, -1)) {
      holder = (isPlainObject(holder[key]) ? holder[key] : (holder[key] = {})) as typeof env;
    }
    holder[keys.at(-1)!] = value === undefined ? true : value || undefined;
  }
  return env;
}

function readLimits(seconds: string | undefined): TimeLimits {
  if (seconds === undefined) return LIMITS;
  if (Number(seconds) > 0) return { limitMs: Number(seconds) * 1e3, setting: LIMITS.setting };
  throw problem(COMMAND, `--timeout is "${seconds}". Give seconds above 0.`);
}

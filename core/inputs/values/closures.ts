/** The variables that a function uses from outside itself. */
import { tokensOf } from '../code/scan';
import { internalsOf, type FunctionInternals, type Scope } from './inspector';

export interface Variable {
  readonly name: string;
  readonly value: unknown;
  /** Whether it is declared at the top level of the function's file. */
  readonly isTopLevel: boolean;
}

const WORD = /[\p{ID_Start}$_][\p{ID_Continue}$]*/gu;
const ARROW = /^(async\s*)?(\(|[\w$]+\s*=>)/;
const OF_COMMONJS = ['require', 'module', 'exports', '__dirname', '__filename'];

export function sourceOf(subject: object): string {
  return Function.prototype.toString.call(subject);
}

export function isNative(subject: unknown): boolean {
  return (
    typeof subject === 'function' && /\[native code\]\s*\}$/.test(sourceOf(subject).slice(-40))
  );
}

/** The inspector does not show what `this` is in an arrow function. */
export function usesOuterThis(source: string): boolean {
  const mayUse = ARROW.test(source) && /\bthis\b/.test(source);
  return mayUse && tokensOf(source).some(({ value }) => value === 'this');
}

/** Globals are left out. */
export function variablesOf(source: string, internals: FunctionInternals): Variable[] {
  const scopes = scopesIn(internals);
  const holderOf = (name: string): Scope | undefined =>
    scopes.find(({ object }) => Object.hasOwn(object, name));
  const named = [...new Set(source.match(WORD))].filter(
    (name) => holderOf(name) && !OF_COMMONJS.includes(name),
  );
  return usedAmong(named, source).map((name) => {
    const holder = holderOf(name)!;
    // The body of a CommonJS file is a function that has no name.
    const isTopLevel =
      /^(Module|Script)$/.test(holder.description) ||
      (holder.description === 'Closure' && holder === scopes.findLast(isNoScript));
    return { name, value: holder.object[name], isTopLevel };
  });
}

function isNoScript({ description }: Scope): boolean {
  return description !== 'Script';
}

function scopesIn(internals: FunctionInternals): Scope[] {
  const scopes = Array.from(internals['[[Scopes]]']!);
  return scopes.filter(({ description }) => description !== 'Global');
}

/**
 * A word may also be a parameter, a property or text. So V8 compiles the function again beside
 * variables of these names, and keeps those that it uses. The function is never run.
 */
function usedAmong(names: string[], source: string): string[] {
  for (const expression of names.length > 0 ? [`(${source})`, `({ ${source} })`] : []) {
    try {
      const wrapper = new Function(`let ${names}; return () => ${expression};`)() as object;
      const [scope] = scopesIn(internalsOf(wrapper)).filter(isNoScript);
      return names.filter((name) => scope && Object.hasOwn(scope.object, name));
    } catch {
      // A method compiles only in an object, and a function that uses a private name not at all.
    }
  }
  return names;
}

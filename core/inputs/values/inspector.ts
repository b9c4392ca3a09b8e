/** What only V8's inspector can tell of a value. Its session stays in this thread, and opens no port. */
import type { Session } from 'node:inspector';

interface Remote {
  readonly objectId?: string;
  readonly value?: unknown;
  readonly unserializableValue?: string;
}

interface Property {
  readonly name: string;
  readonly value?: Remote;
}

interface Script {
  readonly scriptId: string;
  readonly url: string;
}

export interface Scope {
  /** Such as `Module`, `Global`, `Block` or `Closure (name)`. */
  readonly description: string;
  readonly object: Record<string, unknown>;
}

export interface FunctionInternals {
  /** Innermost first. */
  readonly '[[Scopes]]'?: ArrayLike<Scope>;
  readonly '[[FunctionLocation]]'?: { readonly scriptId: string };
  readonly '[[TargetFunction]]'?: object;
  readonly '[[BoundThis]]'?: unknown;
  readonly '[[BoundArgs]]'?: unknown[];
}

const BOX = '__ploadinInspected';
/** The names of scripts, by id. */
const scripts = new Map<string, string>();

export function internalsOf(subject: object): FunctionInternals {
  return propertiesOf(subject, 'internalProperties');
}

export function privateFieldsOf(subject: object): Record<string, unknown> {
  return propertiesOf(subject, 'privateProperties');
}

/** The path or the URL of the script that a function is written in. */
export function scriptOf(internals: FunctionInternals): string {
  const id = internals['[[FunctionLocation]]']?.scriptId ?? '';
  const note = ({ scriptId, url }: Script): unknown => scripts.set(scriptId, url);
  // This list takes a tenth of the time of the debugger's, but may lack a script.
  if (!scripts.has(id))
    inSession((it) =>
      ask<{ result: Script[] }>(it, 'Profiler.getBestEffortCoverage').result.map(note),
    );
  if (!scripts.has(id))
    inSession((it) =>
      ask(
        it.on('Debugger.scriptParsed', ({ params }) => note(params)),
        'Debugger.enable',
      ),
    );
  return scripts.get(id) ?? '';
}

function propertiesOf(subject: object, list: string): Record<string, unknown> {
  const box = { subject, values: [] as unknown[] };
  return inSession((session) => {
    Reflect.set(globalThis, BOX, box);
    const remote = (expression: string): Remote =>
      ask<{ result: Remote }>(session, 'Runtime.evaluate', { expression }).result;
    const all = ask<Record<string, Property[] | undefined>>(session, 'Runtime.getProperties', {
      objectId: remote(`${BOX}.subject`).objectId,
      ownProperties: true,
    });
    const properties = (all[list] ?? []).filter(({ value }) => value);
    // The inspector gives handles. A call hands over the values themselves.
    ask(session, 'Runtime.callFunctionOn', {
      objectId: remote(BOX).objectId,
      functionDeclaration: 'function (...values) { this.values = values; }',
      arguments: properties.map(({ value }) => value),
    });
    return Object.fromEntries(properties.map(({ name }, index) => [name, box.values[index]]));
  });
}

/** Throws where there is no inspector. */
function inSession<Result>(work: (session: Session) => Result): Result {
  const session = new (process.getBuiltinModule('node:inspector').Session)();
  session.connect();
  try {
    return work(session);
  } finally {
    Reflect.deleteProperty(globalThis, BOX);
    session.disconnect();
  }
}

/** A session in the same thread answers at once. */
function ask<Answer>(session: Session, method: string, parameters = {}): Answer {
  let answer: unknown;
  session.post(method, parameters, (_error, given) => (answer = given));
  if (!answer) throw new Error(`The inspector does not answer ${method}.`);
  return answer as Answer;
}

/** Finds out which code a plugin's factory is, for the cache key. */
import { existsSync, readFileSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const SOUGHT = '__ploadinSought';
const files = new WeakMap<object, string | undefined>();

/**
 * The name and the version of the package that a function is from. Outside `node_modules`, where
 * versions seldom change, its file counts too. Gives `undefined` if the runtime does not tell.
 */
export function codeVersionOf(factory: object): string | undefined {
  if (!files.has(factory)) files.set(factory, fileOf(factory));
  const file = files.get(factory);
  if (!file || !existsSync(file)) return undefined;
  const version = packageOf(dirname(file));
  return version && file.includes('node_modules')
    ? version
    : `${version} ${readFileSync(file, 'utf8')}`;
}

function packageOf(folder: string): string | undefined {
  const path = join(folder, 'package.json');
  const { name, version } = existsSync(path)
    ? JSON.parse(readFileSync(path, 'utf8'))
    : ({} as never);
  if (version) return `${name}@${version}`;
  return dirname(folder) === folder ? undefined : packageOf(dirname(folder));
}

/** Only V8's inspector knows where a function was declared. The session opens no port. */
function fileOf(sought: object): string | undefined {
  let session: import('node:inspector').Session | undefined;
  try {
    session = new (process.getBuiltinModule('node:inspector').Session)();
    session.connect();
    Reflect.set(globalThis, SOUGHT, sought);
    const url = urlOfSought(session) ?? '';
    return url.startsWith('file:') ? fileURLToPath(url) : isAbsolute(url) ? url : undefined;
  } catch {
    return undefined;
  } finally {
    Reflect.deleteProperty(globalThis, SOUGHT);
    session?.disconnect();
  }
}

type Script = { scriptId: string; url: string };

function urlOfSought(session: import('node:inspector').Session): string | undefined {
  // A session in the same thread answers at once.
  const ask = <Answer>(method: string, parameters = {}): Answer => {
    let answer: unknown;
    session.post(method, parameters, (_error, given) => (answer = given));
    return answer as Answer;
  };
  const { objectId } = ask<{ result: { objectId: string } }>('Runtime.evaluate', {
    expression: SOUGHT,
  }).result;
  const { internalProperties } = ask<{
    internalProperties: { name: string; value: { value: Script } }[];
  }>('Runtime.getProperties', { objectId, ownProperties: true });
  const location = internalProperties.find(({ name }) => name === '[[FunctionLocation]]')!;
  const isIt = ({ scriptId }: Script): boolean => scriptId === location.value.value.scriptId;

  // This list takes a tenth of the time of the debugger's, but may lack a script.
  const scripts = ask<{ result: Script[] }>('Profiler.getBestEffortCoverage').result;
  if (!scripts.some(isIt)) {
    session.on('Debugger.scriptParsed', ({ params }) => scripts.push(params));
    ask('Debugger.enable');
  }
  return scripts.find(isIt)?.url;
}

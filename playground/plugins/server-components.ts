import { createHash } from 'node:crypto';
import { relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Ploadin, type Assets, type Build, type LoaderContext } from 'ploadin';
import { SCRIPT } from './scripts.ts';
import { MARKERS, readModule } from './server-components/directives.ts';

const LAYER = 'server-components';
const STYLESHEET = /\.(css|s[ac]ss|less)$/;
const quote = JSON.stringify;
const runtime = (name: string): string =>
  fileURLToPath(new URL(`./server-components/${name}.ts`, import.meta.url));

type Found = { kind: 'client' | 'server' | 'style'; id: string; exports: string[] };
type Records = { resource: string; data: Found }[];

/**
 * React Server Components, in two configurations named "server" and "client" that share one instance.
 * `root` is the path of the server component that renders a page. The entry of each configuration
 * imports "server-components".
 */
export class ServerComponentsPlugin extends Ploadin<Found> {
  readonly root: string;

  constructor({ root }: { root: string }) {
    super();
    this.root = root;
  }

  override setup(build: Build<Found>): void {
    const { name } = build.env;
    if (name !== 'server' && name !== 'client')
      throw new Error('[ServerComponentsPlugin] Name the configurations "server" and "client".');
    // "rspack serve" 2.3 turns this on after setup. The manifest would then lack the components.
    const off = { get: () => false, set() {} };
    Object.defineProperty(build.compiler.options, 'lazyCompilation', off);
    build.rule({ test: SCRIPT, enforce: 'pre', code: MARKERS });
    build.alias({
      'server-components$': runtime(name),
      'server-only$': false,
      'client-only$': false,
    });
    // Both compilers have the client components, since the server also renders them to HTML.
    build.virtual('virtual:client-components', async ({ recordsOf }) => {
      const records = await recordsOf('server');
      const styles = only('style', records).map((it) => `import ${quote(it.resource)};\n`);
      return (name === 'client' ? styles.join('') : '') + loaders(name, only('client', records));
    });
    build.onAssets(emitManifest, { stage: 'final' });
    if (name === 'client') return;

    const settings = { resolve: { conditionNames: ['react-server', '...'] }, code: [] };
    build.rule({ include: runtime('payload'), layer: LAYER, ...settings });
    build.rule({ test: SCRIPT, issuerLayer: LAYER, ...settings });
    build.rule({ test: STYLESHEET, issuerLayer: LAYER, enforce: 'pre' });
    build.alias({ 'root-component$': this.root });
    build.virtual('virtual:server-actions', async ({ allRecords }) =>
      loaders(name, only('server', await allRecords())),
    );
  }

  override loader(context: LoaderContext, code: string): string | void {
    const { resourcePath: path, rootContext, layer, env } = context;
    // A hash, so that the browser learns no path of the server's code.
    const name = relative(rootContext, context.resource).replaceAll(sep, '/');
    const id = createHash('sha256').update(name).digest('hex').slice(0, 16);
    if (STYLESHEET.test(path)) return this.record(context, { kind: 'style', id, exports: [] });

    const isOnServer = layer === LAYER;
    const { kind, exports } = readModule(path, code, isOnServer);
    if (!kind || (kind === 'client' && !isOnServer)) return;
    this.record(context, { kind, id, exports: exports ?? [] });
    if (kind === 'server' && isOnServer) {
      return `${code}\n;import * as ownExports$ from ${quote(context.resource)};
        import { registerActions as registerActions$ } from ${quote(runtime('references'))};
        registerActions$(${quote(id)}, ownExports$);`;
    }
    const from = quote(runtime(isOnServer ? 'references' : env.name!));
    if (!exports) return `module.exports = require(${from}).moduleReference(${quote(id)});`;
    const stubs = exports.map(
      (it, index) => `const stub${index} = reference(${quote(id)}, ${quote(it)});
        export { stub${index} as ${/^[\w$]+$/.test(it) ? it : quote(it)} };`,
    );
    return `import { reference } from ${from};\n${stubs.join('\n')}`;
  }
}

/** Each module once, though several layers and compilers may have it. */
function only(kind: Found['kind'], records: Records): Records {
  const ofKind = records.filter(({ data }) => data.kind === kind);
  return [...new Map(ofKind.map((it) => [it.data.id, it])).values()];
}

/** Keeps each module whole, with an id. In the client, each is a chunk of its own. */
function loaders(side: string, records: Records): string {
  const mode = side === 'server' ? '/* webpackMode: "eager" */ ' : '';
  const entries = records.map(
    (it) => `[${quote(it.data.id)}, () => import(${mode}${quote(it.resource)})]`,
  );
  return `export default new Map([${entries.join(',\n')}]);`;
}

/** Writes what React's runtime needs to load each of those modules from this compiler's output. */
async function emitManifest(assets: Assets<Found>): Promise<void> {
  const { allRecords, modules, chunks, url, emit } = assets;
  const records = await allRecords();
  const listed = new Map(modules.map((it) => [`${it.layer} ${it.resource}`, it]));
  const describe = (kind: Found['kind'], layer?: string): object =>
    Object.fromEntries(
      only(kind, records).flatMap(({ resource, data: { id, exports } }) => {
        const module = listed.get(`${layer} ${resource}`);
        if (!module) return [];
        const pairs = module.chunks.flatMap((it) => [
          it.id,
          it.files.find((file) => !file.endsWith('.css')) ?? '',
        ]);
        const urls = module.files.map((file) => url(file));
        return [[id, { id: module.id, async: module.isAsync, chunks: pairs, urls, exports }]];
      }),
    );
  const entry = chunks.flatMap((it) => (it.isEntry ? it.files : [])).map((file) => url(file));
  const [components, actions] = [describe('client'), describe('server', LAYER)];
  emit('components.json', quote({ entry, components, actions }));
}

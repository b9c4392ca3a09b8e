/**
 * Rollup tells `resolveId` of an import's attributes, and never asks it about `new URL(…, import.meta.url)`.
 * rspack 1.7 and 2.3 do not say what kind of import they resolve, so both are read from the importer's code.
 */
import type {
  Build,
  LoaderContext,
  LoaderResult,
  SourceMap,
} from '../../../adapters/entries/index';
import { STYLESHEET } from '../modules/ids';
import { ORDER_AFTER_TRANSFORMS } from '../modules/rules';
import type { PluginContainer } from '../plugins/container';
import { escaped } from '../plugins/filters';
import type { Fields } from '../plugins/hook';
import type { ResolveChain } from './resolve-chain';

/** The attributes of an import, or that it is a URL. */
type Finding = Fields | 'url';

/** Plain texts, so that rspack looks for them in Rust. */
const SIGNS = [
  'import.meta.url',
  'with {',
  'with{',
  'with:',
  'with\n',
  'with":',
  'assert {',
  'assert{',
];
const URL_REQUEST =
  /(\bnew\s+URL\(\s*(?:\/\*.*?\*\/\s*)*(["'`]))([^"'`\n]+)(?=\2\s*,\s*import\.meta\.url\b)/g;
const WITH_ATTRIBUTES =
  /(["'`])([^"'`\n]+)\1\s*(?:,\s*\{\s*["']?with["']?\s*:|with|assert)\s*\{([^{}]*)\}/g;
const ATTRIBUTE = /["']?([^\s"',:]+)["']?\s*:\s*(["'])(.*?)\2/g;

export class ImportSyntax {
  /** By the importer's path, and then by the request. */
  readonly #findings = new Map<string, Map<string, Finding>>();

  constructor(
    private readonly container: PluginContainer,
    private readonly chain: ResolveChain,
  ) {}

  setup({ rule }: Build): void {
    const place = { enforce: 'post', order: ORDER_AFTER_TRANSFORMS } as const;
    rule({ ...place, exclude: STYLESHEET, dependency: { not: 'url' }, code: SIGNS });
  }

  of(importer: string | undefined, request: string): Finding | undefined {
    return this.#findings.get(importer!)?.get(request);
  }

  /** A module that no longer has such an import does not come to the loader. */
  forget(paths: Iterable<string>): void {
    for (const path of paths) this.#findings.delete(path);
  }

  async loader(context: LoaderContext, code: string, map?: SourceMap): Promise<LoaderResult> {
    if (!context.moduleType.startsWith('javascript')) return;
    const found = new Map<string, Finding>();
    const importer = this.container.ids.of(context);
    for (const [, , request, list] of code.matchAll(WITH_ATTRIBUTES)) {
      const pairs = Array.from(list!.matchAll(ATTRIBUTE), ([, key, , value]) => [key, value]);
      if (pairs.length === 0) continue;
      const attributes = Object.fromEntries(pairs) as Fields;
      found.set(request!, attributes);
      const { id } = (await this.chain.askBundler(request!, importer)) ?? {};
      if (id) this.container.modules.noteResolved(id, importer, { attributes });
    }
    const edited = this.container.tapsOf('resolveId').length > 0 ? findUrls(code, found) : code;
    // The blocks of a component may all have its path.
    const others = context.resourceQuery ? this.#findings.get(context.resourcePath) : undefined;
    this.#findings.set(context.resourcePath, new Map([...(others ?? []), ...found]));
    if (found.size > 0) context.rebuildAtNextStart();
    if (edited !== code) context.callback(null, edited, map);
  }
}

/** A file that is imported too gets another spelling in its URL, so that the two can be told apart. */
function findUrls(code: string, found: Map<string, Finding>): string {
  return code.replace(URL_REQUEST, (whole, start: string, _quote, request: string) => {
    const isImported = new RegExp(
      String.raw`\b(from|import|require)\s*(\(\s*)?["'\x60]${escaped(request)}["'\x60]`,
    ).test(code);
    if (isImported && !request.startsWith('.')) return whole;
    const spelt = isImported ? `./${request}` : request;
    found.set(spelt, 'url');
    return start + spelt;
  });
}

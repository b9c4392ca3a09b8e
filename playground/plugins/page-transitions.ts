import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Ploadin, type Build, type LoaderContext } from 'ploadin';
import type { Mode } from './page-transitions/runtime.ts';

const RUNTIME = fileURLToPath(new URL('./page-transitions/runtime.ts', import.meta.url));
const VIEW = /\.view\.[cm]?[jt]sx?$/;
const quote = JSON.stringify;

/**
 * Swaps pages with transitions. Each `name.view.ts` in the build exports, as its default, the class for
 * `[loader-view="name"]`. It imports the base class `View` from "page-transitions".
 */
export class PageTransitionsPlugin extends Ploadin<string> {
  readonly #mode: Mode;

  constructor({ mode = 'out-in' }: { mode?: Mode } = {}) {
    super();
    if (!['out-in', 'in-out', 'both'].includes(mode))
      throw new Error(
        `[PageTransitionsPlugin] There is no mode "${mode}". Use "out-in", "in-out" or "both".`,
      );
    this.#mode = mode;
  }

  override setup({ rule, alias, virtual, entry }: Build<string>): void {
    rule({ test: VIEW });
    alias({ 'page-transitions$': RUNTIME });
    virtual('virtual:views', ({ records }) => {
      const twin = records.find(
        (it, index) => records.findIndex(({ data }) => data === it.data) < index,
      );
      if (twin) throw new Error(`Two views have the name "${twin.data}". Rename ${twin.resource}.`);
      const imports = records.map(
        ({ resource }, index) => `import View${index} from ${quote(resource)};`,
      );
      const views = records.map(({ data }, index) => `[${quote(data)}]: View${index}`);
      return `${imports.join('\n')} export default { ${views.join(', ')} };`;
    });
    virtual('virtual:page-transitions', () => {
      return `import { Loader } from 'page-transitions';
        import views from 'virtual:views';
        new Loader({ views, mode: ${quote(this.#mode)} });`;
    });
    entry('virtual:page-transitions');
  }

  override loader(context: LoaderContext): void {
    this.record(context, basename(context.resourcePath).replace(VIEW, ''));
  }
}

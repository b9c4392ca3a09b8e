// What PageTransitionsPlugin adds to each page.

export type Mode = 'out-in' | 'in-out' | 'both';
export type Transition = Record<'in' | 'out', (element: HTMLElement, done: () => void) => void>;

type Page = [html: string, address: string];

const WRAPPER = '[loader-wrapper]';
const VIEW = `${WRAPPER} [loader-view]`;

/** The part of a page that is swapped. */
export class View {
  readonly element: HTMLElement;

  constructor(element: HTMLElement) {
    this.element = element;
  }

  /** Without one, the view comes and goes at once. */
  get transition(): Transition | undefined {
    return undefined;
  }

  /** The element has been added. */
  onEnter?(): void;
  /** Its `in` has ended. */
  onEnterCompleted?(): void;
  /** Its `out` starts. */
  onLeave?(): void;
  /** The element has been removed. */
  onLeaveCompleted?(): void;

  /** Runs after `in`. */
  analytics(): void {
    const { ga } = globalThis as { ga?: (...args: string[]) => void };
    ga?.('set', 'page', location.pathname);
    ga?.('send', 'pageview');
  }
}

const addressOf = ({ href }: { href: string }): string => href.split('#')[0]!;

/** The same for `/`, `/index.html` and `/index`, which servers take for one page. */
const pageOf = (address: string): string => address.replace(/(\/index)?(\.html)?\/?(?=\?|$)/, '');

/** Takes over the links of a page. */
export class Loader {
  private readonly views: Map<string, typeof View>;
  private readonly mode: Mode;
  /** The pages that have arrived, so that none is fetched twice. `address` is that after redirects. */
  private readonly pages = new Map<string, Page>();
  /** By the state of each entry of the history. */
  private readonly scrolls = new Map<unknown, [x: number, y: number]>();
  /** The state of the entry that is shown, unless a visit is under way. */
  private entry: unknown;
  private view!: View;
  private shown = addressOf(location);
  private swapping = Promise.resolve();
  private lastVisit?: AbortController;

  constructor({
    views = {},
    mode = 'out-in',
  }: { views?: Record<string, typeof View>; mode?: Mode } = {}) {
    this.views = new Map(Object.entries(views));
    this.mode = mode;
    if (document.readyState === 'loading') addEventListener('DOMContentLoaded', () => this.start());
    else this.start();
  }

  private start(): void {
    const element = document.querySelector<HTMLElement>(VIEW);
    if (!element) return;
    this.pages.set(this.shown, [document.documentElement.outerHTML, this.shown]);
    this.noteEntry();
    addEventListener('click', (event) => this.onClick(event));
    addEventListener('popstate', () => void this.visit(location.href, false));
    this.view = this.viewOf(element);
    this.view.onEnter?.();
    this.markLinks();
    this.view.onEnterCompleted?.();
  }

  private onClick(event: MouseEvent): void {
    const link = (event.target as Element).closest?.('a[href]:not([loader-disabled],[download])');
    const isModified =
      event.button || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
    if (!(link instanceof HTMLAnchorElement) || isModified || event.defaultPrevented) return;
    if (link.origin !== location.origin || !['', '_self'].includes(link.target)) return;
    if (addressOf(link) === addressOf(location) && link.href.includes('#')) return;
    event.preventDefault();
    void this.visit(link.href, true);
  }

  /** Only the last visit counts. The history, the title and the view are each brought in line with it. */
  private async visit(href: string, isNew: boolean): Promise<void> {
    this.lastVisit?.abort();
    const { signal } = (this.lastVisit = new AbortController());
    const wanted = addressOf({ href });
    if (this.entry) this.scrolls.set(this.entry, [scrollX, scrollY]);
    this.entry = null;
    try {
      const [html, address] = this.pages.get(wanted) ?? (await fetchPage(wanted, signal));
      this.pages.set(wanted, [html, address]).set(address, [html, address]);
      await this.swapping;
      if (signal.aborted) return;
      const page = new DOMParser().parseFromString(html, 'text/html');
      const view = address !== this.shown && this.viewOf(page.querySelector<HTMLElement>(VIEW)!);
      const final = address + href.slice(wanted.length);
      if (final !== location.href) history[isNew ? 'pushState' : 'replaceState'](null, '', final);
      this.shown = address;
      document.title = page.title;
      if (view) await (this.swapping = this.swap(view));
      if (signal.aborted) return;
      const position = !isNew && this.scrolls.get(history.state);
      if (position) scrollTo(...position);
      else if (isNew)
        (
          document.getElementById(location.hash.slice(1)) ?? document.documentElement
        ).scrollIntoView();
      this.noteEntry();
    } catch {
      // The browser shows what is wrong, or a page that has no view.
      if (signal.aborted) return;
      this.pages.delete(wanted);
      if (addressOf(location) === wanted) location.reload();
      else location.assign(href);
    }
  }

  private async swap(next: View): Promise<void> {
    const last = this.view;
    this.view = next;
    const leave = async (): Promise<void> => {
      last.onLeave?.();
      await play(last, 'out');
      last.element.remove();
      last.onLeaveCompleted?.();
    };
    const enter = async (): Promise<void> => {
      document.querySelector(WRAPPER)!.append(next.element);
      next.onEnter?.();
      this.markLinks();
      await play(next, 'in');
      next.onEnterCompleted?.();
      next.analytics();
    };
    if (this.mode === 'both') await Promise.all([leave(), enter()]);
    else for (const step of this.mode === 'in-out' ? [enter, leave] : [leave, enter]) await step();

    next.element.tabIndex = -1;
    next.element.focus({ preventScroll: true });
  }

  private noteEntry(): void {
    if (!history.state) history.replaceState(Math.random(), '');
    this.entry = history.state;
  }

  private viewOf(element: HTMLElement): View {
    return new (this.views.get(element.getAttribute('loader-view')!) ?? View)(element);
  }

  private markLinks(): void {
    for (const link of document.querySelectorAll<HTMLAnchorElement>('a[loader-active]')) {
      const target = this.pages.get(addressOf(link))?.[1] ?? addressOf(link);
      for (const name of link.getAttribute('loader-active')!.match(/\S+/g) ?? [])
        link.classList.toggle(name, pageOf(target) === pageOf(this.shown));
    }
  }
}

async function fetchPage(address: string, signal: AbortSignal): Promise<Page> {
  const response = await fetch(address, { mode: 'same-origin', signal });
  if (!response.ok || !response.headers.get('content-type')?.includes('html')) throw response;
  return [await response.text(), response.url];
}

function play({ transition, element }: View, direction: 'in' | 'out'): Promise<void> {
  return new Promise((done) => {
    if (!transition || matchMedia('(prefers-reduced-motion: reduce)').matches) done();
    else transition[direction](element, done);
  });
}

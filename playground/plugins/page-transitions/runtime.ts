// What PageTransitionsPlugin adds to each page.

export type Mode = 'out-in' | 'in-out' | 'both';
export type Transition = Record<'in' | 'out', (element: HTMLElement, done: () => void) => void>;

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

/** Takes over the links of a page. */
export class Loader {
  private readonly views: Map<string, typeof View>;
  private readonly mode: Mode;
  /** The HTML of each address, so that none is fetched twice. */
  private readonly pages = new Map<string, Promise<[html: string, address: string]>>();
  private view!: View;
  private shown = addressOf(location);
  private swapping = Promise.resolve();
  private visits = 0;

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
    this.pages.set(this.shown, Promise.resolve([document.documentElement.outerHTML, this.shown]));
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
    if (addressOf(link) === this.shown && link.href.includes('#')) return;
    event.preventDefault();
    void this.visit(link.href, true);
  }

  private async visit(href: string, isNew: boolean): Promise<void> {
    const visit = ++this.visits;
    const wanted = addressOf({ href });
    try {
      if (!this.pages.has(wanted)) this.pages.set(wanted, fetchPage(wanted));
      const [[html, address]] = await Promise.all([this.pages.get(wanted)!, this.swapping]);
      if (visit !== this.visits || address === this.shown) return;
      const page = new DOMParser().parseFromString(html, 'text/html');
      const view = this.viewOf(page.querySelector<HTMLElement>(VIEW)!);
      if (isNew) history.pushState(null, '', address + href.slice(wanted.length));
      this.shown = address;
      document.title = page.title;
      await (this.swapping = this.swap(view, isNew));
    } catch {
      // The browser shows what is wrong, or a page that has no view.
      this.pages.delete(wanted);
      if (visit !== this.visits) return;
      if (addressOf(location) === wanted) location.reload();
      else location.assign(href);
    }
  }

  private async swap(next: View, isNew: boolean): Promise<void> {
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
    if (isNew)
      (
        document.getElementById(location.hash.slice(1)) ?? document.documentElement
      ).scrollIntoView();
  }

  private viewOf(element: HTMLElement): View {
    return new (this.views.get(element.getAttribute('loader-view')!) ?? View)(element);
  }

  private markLinks(): void {
    for (const link of document.querySelectorAll<HTMLAnchorElement>('a[loader-active]')) {
      for (const name of link.getAttribute('loader-active')!.match(/\S+/g) ?? [])
        link.classList.toggle(name, addressOf(link) === this.shown);
    }
  }
}

async function fetchPage(address: string): Promise<[html: string, address: string]> {
  const response = await fetch(address, { mode: 'same-origin' });
  if (!response.ok || !response.headers.get('content-type')?.includes('html')) throw response;
  return [await response.text(), response.url];
}

function play({ transition, element }: View, direction: 'in' | 'out'): Promise<void> {
  return new Promise((done) => {
    if (!transition || matchMedia('(prefers-reduced-motion: reduce)').matches) done();
    else transition[direction](element, done);
  });
}

// What IslandsPlugin adds to the server.
import { createContext, h, type FunctionComponent, type VNode } from 'preact';
import { useContext } from 'preact/hooks';
import { render } from 'preact-render-to-string';

/** The content of the client's `islands.json`. */
export interface Manifest {
  entry: string[];
  islands: Record<string, string[]>;
}

const Rendered = createContext(new Set<string>());

/** Marks a component's markup for the client. Its props must be JSON. */
export function island(id: string, Component: FunctionComponent): FunctionComponent {
  return (props) => {
    useContext(Rendered).add(id);
    return h(
      'div',
      { 'data-island': id, 'data-props': JSON.stringify(props) },
      h(Component, props),
    );
  };
}

/** A whole page, which preloads the files of the islands that it shows. */
export function renderPage(content: VNode, { entry, islands }: Manifest): string {
  const rendered = new Set<string>();
  const body = render(h(Rendered.Provider, { value: rendered }, content));
  const files = new Set([...entry, ...[...rendered].flatMap((id) => islands[id] ?? [])]);
  const tags = Array.from(files, (url) => {
    if (url.endsWith('.css')) return render(h('link', { rel: 'stylesheet', href: url }));
    if (entry.includes(url)) return render(h('script', { defer: true, src: url }));
    return render(h('link', { rel: 'preload', as: 'script', href: url }));
  });
  return `<!doctype html><meta charset="utf-8">${tags.join('')}<body>${body}</body>`;
}

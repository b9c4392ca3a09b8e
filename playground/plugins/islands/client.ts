// What IslandsPlugin adds to the client.
import { h, hydrate, type FunctionComponent } from 'preact';

type Load = () => Promise<{ default: FunctionComponent }>;

export function hydrateIslands(islands: Map<string, Load>): void {
  // An island inside another is hydrated with the outer one.
  const outermost = '[data-island]:not([data-island] [data-island])';
  for (const element of document.querySelectorAll<HTMLElement>(outermost)) {
    const { island = '', props = '{}' } = element.dataset;
    void islands.get(island)!().then((module) =>
      hydrate(h(module.default, JSON.parse(props)), element),
    );
  }
}

/** Stands in for a function that runs on the server. Its arguments and its result are JSON. */
export function action(id: string): (...args: unknown[]) => Promise<unknown> {
  return async (...args) => {
    const headers = { 'content-type': 'application/json' };
    const response = await fetch('/action', {
      method: 'POST',
      headers,
      body: JSON.stringify({ id, args }),
    });
    if (!response.ok)
      throw new Error(`The action ${id} has failed with the status ${response.status}.`);
    return (await response.json()).result;
  };
}

import routes from 'virtual:routes';

const nav = document.body.appendChild(document.createElement('nav'));
const main = document.body.appendChild(document.createElement('main'));
for (const { path } of routes) {
  nav.append(Object.assign(document.createElement('a'), { href: `#${path}`, text: path }), ' ');
}

async function show(): Promise<void> {
  const route = routes.find(({ path }) => path === (location.hash.slice(1) || '/'));
  main.replaceChildren(route ? (await route.load()).default() : 'There is no such page.');
}

addEventListener('hashchange', show);
void show();
void navigator.serviceWorker?.register('sw.js');

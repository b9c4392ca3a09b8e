// The playground's React Server Components, in Chromium.
import { execFile, spawn } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import notesConfig from '../../playground/apps/notes/config.ts';
import { BUNDLERS, commandFor } from '../../playground/cli.ts';
import { openPage, openWhenServed } from '../support/chromium.js';
import { ALL_BUNDLERS } from '../support/compiler.js';
import { Compilers } from '../support/compilers.js';
import { writeFiles } from '../support/files.js';
import { folderAmongPackages } from '../support/package-copy.js';
import { freePort } from '../support/processes.js';
import { untilQuiet } from '../support/quiet.js';

const APP = 'playground/apps/notes';
const { ploadin: BIN } = JSON.parse(readFileSync('package.json')).bin;
const PATIENTLY = { timeout: 60_000, interval: 50 };
const FILES = Object.fromEntries(
  readdirSync(APP)
    .filter((it) => !it.includes('config'))
    .map((it) => [it, readFileSync(join(APP, it), 'utf8')]),
);
const edited = (name, from, to) => ({ [name]: FILES[name].replace(from, to) });
const shows = (page, selector, texts) =>
  vi.waitFor(
    async () => expect(await page.locator(selector).allTextContents()).toEqual([texts].flat()),
    PATIENTLY,
  );

function start(args, options) {
  const child = spawn(process.execPath, args, options);
  onTestFinished(() => child.kill('SIGKILL'));
}

/** A copy of the app. Each method gives its output, with the errors of each compiler in turn. */
function openNotes(name, mode) {
  const bundler = ALL_BUNDLERS.find((it) => it.name === name);
  const app = folderAmongPackages();
  const [project, out] = [new Compilers(bundler, app, FILES), join(app, 'dist')];
  onTestFinished(() => project.close());
  const configs = () =>
    notesConfig({ app, out }, { mode }).map(({ plugins: [plugin], ...config }) => {
      const more = { isCached: mode === 'development', [config.name]: config };
      return project.configs(plugin, [config.name], more)[0];
    });
  const after = async (work) => {
    await work;
    const files = readdirSync(out, { recursive: true }).filter((it) => it.includes('.'));
    const told = (method) => ['client', 'server'].map((it) => project[method](it)).filter(Boolean);
    const assets = Object.fromEntries(files.map((it) => [it, project.read(it)]));
    return { out, assets, errors: told('errorsOf'), warnings: told('warningsOf') };
  };
  return {
    run: () => after(project.run(configs())),
    watch: () => after(project.watch(configs())),
    edit: (files) => after(project.edit(files)),
    async restart(files = {}) {
      await project.close();
      await untilQuiet(join(app, '.cache'));
      writeFiles(app, files);
      return after(project.run(configs()));
    },
  };
}

/** Starts the server of a build, and opens its page. `problems` are the errors of the console. */
async function visit(context, result, options) {
  const [page, port] = [await openPage(context, options), await freePort()];
  start([join(result.out, 'server/main.cjs')], { env: { PORT: port } });
  const problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on(
    'console',
    (line) => ['error', 'warning'].includes(line.type()) && problems.push(line.text()),
  );
  const origin = `http://127.0.0.1:${port}`;
  await openWhenServed(page, origin, PATIENTLY);
  return { page, origin, problems };
}

/** A click before hydration is lost, so it clicks until one counts. */
const countOnce = (page, label = 'Clicks') =>
  vi.waitFor(async () => {
    if ((await page.textContent('#count')) === `${label}: 0`) await page.click('#count');
    expect(await page.textContent('#count')).toMatch(new RegExp(`^${label}: [1-9]`));
  }, PATIENTLY);

async function useForms(page) {
  await page.fill('[name=text]', '</script><b>Café');
  await page.click('text="Add"');
  await shows(page, 'li', ['Buy milk', 'Water the plants', '</script><b>Café']);
  for (const likes of [1, 2]) {
    await page.click('#like');
    await shows(page, '#like', `Likes: ${likes}`);
  }
}

const clientFilesWith = ({ assets }, text) =>
  Object.keys(assets).filter((it) => it.startsWith('client/') && assets[it].includes(text));

describe.for(BUNDLERS)('on %s', (bundler) => {
  test('the page works with and without JavaScript, and keeps its secrets', async (context) => {
    const result = await openNotes(bundler, 'production').run();
    expect([...result.errors, ...result.warnings]).toEqual([]);
    const { page, origin, problems } = await visit(context, result);
    await countOnce(page);
    const clicks = await page.textContent('#count');
    await useForms(page);
    await shows(page, '#count', clicks);
    const [help] = clientFilesWith(result, 'Clicks are counted').filter((it) => it.endsWith('.js'));
    const loading = page.waitForRequest(`${origin}/${help.slice('client/'.length)}`);
    await page.click('#help');
    await loading;
    await shows(page, 'p', 'Clicks are counted in the browser, and likes on the server.');
    expect(problems).toEqual([]);

    const { page: plain } = await visit(context, result, { javaScriptEnabled: false });
    await useForms(plain);
    const styleOf = (selector, name) =>
      plain.$eval(selector, (it, name) => globalThis.getComputedStyle(it)[name], name);
    expect([await styleOf('.counter', 'display'), await styleOf('body', 'fontFamily')]).toEqual([
      'flex',
      'sans-serif',
    ]);

    const secrets = ['the-key-of-the-store', 'Notes from the server', 'Buy milk', 'openStore'];
    expect(secrets.flatMap((it) => clientFilesWith(result, it))).toEqual([]);

    const [id] = Object.keys(JSON.parse(result.assets['server/components.json']).actions);
    const post = async (init) => {
      const response = await fetch(origin, { method: 'POST', body: '[]', ...init });
      return [response.status, await response.text()];
    };
    const refusal = [400, expect.stringContaining('calls no action of this build')];
    expect(await post()).toEqual(refusal);
    for (const action of ['none#like', id, `${id}#constructor`, `${id}#openStore`, '__proto__']) {
      expect(await post({ headers: { 'x-action': action } }), action).toEqual(refusal);
      expect(
        await post({ body: new URLSearchParams({ [`$ACTION_ID_${action}`]: '' }) }),
        action,
      ).toEqual(refusal);
    }
    expect((await post({ headers: { origin: 'http://localhost' } }))[0]).toBe(403);
  });

  test('components come and go in watch mode, and stay on a warm cache', async (context) => {
    const project = openNotes(bundler, 'development');
    const counts = ({ assets, errors }) => {
      expect(errors).toEqual([]);
      const { components, actions } = JSON.parse(assets['server/components.json']);
      const ofClient = JSON.parse(assets['client/components.json']).components;
      return [components, ofClient, actions].map((it) => Object.keys(it).length);
    };
    expect(counts(await project.watch())).toEqual([1, 1, 2]);
    const without = FILES['page.tsx'].replace(/.*Counter.*/g, '');
    expect(counts(await project.edit({ 'page.tsx': without }))).toEqual([0, 0, 1]);
    const warm = await project.restart({
      'page.tsx': `import { Old } from './old.cjs';\n${FILES['page.tsx'].replace('<Counter />', '<Counter /><Old />')}`,
      ...edited(
        'like.ts',
        'export',
        'export type Count = number;\nexport function like(): Promise<Count>;\nexport',
      ),
      'old.cjs':
        '\ufeff// A package\r\n"use strict";"use client"\r\nexports.Old = () => require("react").createElement("i", null, "old");',
    });
    expect(counts(warm)).toEqual([2, 2, 2]);
    const { page, problems } = await visit(context, await project.restart());
    await countOnce(page);
    await useForms(page);
    await shows(page, 'i', 'old');
    expect(problems).toEqual([]);
  });

  test('a mistake fails the build with its file and its cause', async () => {
    const project = openNotes(bundler, 'development');
    await project.watch();
    const mistakes = [
      [
        edited('counter.tsx', /^(.*\n)(.*\n)/, '$2$1'),
        /counter\.tsx:2: "use client" must come before all other code/,
      ],
      [
        edited('page.tsx', 'const { notes }', "'use server';\nconst { notes }"),
        /page\.tsx:8: "use server" must come before/,
      ],
      [
        edited('like.ts', "'use server';", "'use server';\n'use client';"),
        /like\.ts:2: .*both "use client" and "use server"/,
      ],
      [
        edited('help.tsx', 'import', "import 'server-only';\nimport"),
        /help\.tsx:1: .*"server-only", but it is a part of the client/,
      ],
      [
        edited('counter.tsx', "import './counter.css'", "import './store.ts'"),
        /store\.ts:1: .*"server-only"/,
      ],
      [
        edited('page.tsx', 'import', "import 'client-only';\nimport"),
        /page\.tsx:1: .*"client-only", but a server component/,
      ],
      [
        edited('like.ts', 'export', "export * from './add-note.ts';\nexport"),
        /like\.ts:\d+: "export \*" hides names/,
      ],
    ];
    for (const [edit, message] of mistakes) {
      const { errors } = await project.edit(edit);
      expect(errors[0].split('cannot be read')[0]).toMatch(message);
      const [name] = Object.keys(edit);
      expect((await project.edit({ [name]: FILES[name] })).errors).toEqual([]);
    }
  });

  test('under the dev server, an edit of either kind shows in the open page', async (context) => {
    const [page, port, app] = [
      await openPage(context),
      await freePort(),
      join(folderAmongPackages(), 'app'),
    ];
    mkdirSync(app);
    cpSync(APP, app, { recursive: true, filter: (it) => !it.includes('config') });
    const command = commandFor(
      bundler,
      'serve',
      { app, out: join(app, '../out') },
      resolve(APP, 'config.ts'),
    );
    start([...command, '--mode', 'development', '--port', port, '--host', '127.0.0.1']);
    const isConnected = page
      .waitForEvent('websocket', PATIENTLY)
      .then((it) => it.waitForEvent('framereceived'));
    await openWhenServed(page, `http://127.0.0.1:${port}`, PATIENTLY);
    await isConnected;
    await countOnce(page);
    const clicks = await page.textContent('#count');
    writeFiles(app, edited('page.tsx', 'Notes from the server', 'Edited notes'));
    await shows(page, 'h1', 'Edited notes');
    await shows(page, '#count', clicks);
    writeFiles(app, edited('counter.tsx', 'Clicks', 'Taps'));
    await countOnce(page, 'Taps');
  });

  test('ploadin check finds no problem', async () => {
    const folder = folderAmongPackages();
    cpSync('playground/plugins', join(folder, 'plugins'), { recursive: true });
    for (const it of ['notes', 'shared.ts'])
      cpSync(`playground/apps/${it}`, join(folder, 'apps', it), {
        recursive: true,
        filter: (it) => !it.endsWith('tsconfig.json'),
      });
    mkdirSync(join(folder, 'node_modules'));
    symlinkSync(resolve('.'), join(folder, 'node_modules/ploadin'));
    writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
    const args = [
      'check',
      '--json',
      '--bundler',
      bundler,
      '--config',
      'apps/notes/config.ts',
      '--mode',
      'development',
    ];
    const checking = promisify(execFile)(process.execPath, [resolve(BIN), ...args], {
      cwd: folder,
    });
    const { stdout } = await checking.catch((error) => error);
    expect(JSON.parse(stdout)).toMatchObject({ verdict: 'sound', problems: [] });
  });
});

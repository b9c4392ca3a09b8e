/**
 * What the presets of rspack 1.7 and 2.3, such as that of `target: 'node'`, make external. They run in
 * Rust, where JavaScript cannot ask them. A test compares this table with a build on each version.
 */
import type { Import } from '../../core/resolving/externals';
import type { RustPlugin } from './rust-plugins';

/** Requests that a preset takes: whole ones, and those that start with a prefix. */
export interface PresetRow {
  readonly type: string;
  readonly names?: readonly string[];
  readonly prefixes?: readonly string[];
  applies?(found: Import): boolean;
}

const words = (text: string): string[] => text.split(/\s+/);

const NODE = words(`assert assert/strict async_hooks buffer child_process cluster console constants
  crypto dgram diagnostics_channel dns dns/promises domain events fs fs/promises http http2 https
  inspector inspector/promises module net os path path/posix path/win32 perf_hooks pnpapi process
  punycode querystring readline readline/promises repl stream stream/consumers stream/promises
  stream/web string_decoder sys timers timers/promises tls trace_events tty url util util/types v8 vm
  wasi worker_threads zlib`);
const ELECTRON = 'clipboard crash-reporter electron ipc native-image original-fs screen shell';
const IN_RENDERER = `${ELECTRON} desktop-capturer ipc-renderer remote web-frame`;
const ELECTRON_BY_PROCESS: Partial<Record<string, string>> = {
  main: `${ELECTRON} app auto-updater browser-window content-tracing dialog global-shortcut ipc-main
    menu menu-item power-monitor power-save-blocker protocol session tray web-contents`,
  preload: IN_RENDERER,
  renderer: IN_RENDERER,
};
const REMOTE = ['//', 'http://', 'https://'];

const isUrl = ({ dependencyType }: Import): boolean => dependencyType === 'url';
const isCssImport = ({ dependencyType }: Import): boolean => dependencyType === 'css-import';
/** rspack gives `url()` in a stylesheet and `new URL()` in a script the same kind. */
const isCssUrl = (it: Import): boolean =>
  isUrl(it) && !/\.[cm]?[jt]sx?$/.test(it.contextInfo.issuer ?? '');

/** Gives `undefined` for a plugin that is no preset. */
export function rowsOf({ name, options }: RustPlugin): PresetRow[] | undefined {
  const ofCssImports = { type: 'css-import', prefixes: [...REMOTE, '#'], applies: isCssImport };
  switch (name) {
    case 'NodeTargetPlugin':
      return [{ type: 'node-commonjs', names: NODE, prefixes: ['node:'] }];
    case 'ElectronTargetPlugin':
      return [
        { type: 'node-commonjs', names: words(ELECTRON_BY_PROCESS[`${options}`] ?? ELECTRON) },
      ];
    case 'CssHttpExternalsRspackPlugin':
      return [ofCssImports, { type: 'asset', prefixes: REMOTE, applies: isCssUrl }];
    case 'HttpExternalsRspackPlugin':
      return [
        ofCssImports,
        { type: 'asset', prefixes: [...REMOTE, '#'], applies: isUrl },
        {
          type: options.webAsync ? 'import' : 'module',
          prefixes: [...REMOTE, 'std:'],
          applies: (it) => !isUrl(it) && !isCssImport(it),
        },
      ];
  }
  return undefined;
}

/** The external that these rows make of an import, with its type in front. */
export function externalIn(rows: readonly PresetRow[], found: Import): string | undefined {
  const { request } = found;
  const takes = ({ names, prefixes, applies }: PresetRow): boolean =>
    Boolean(names?.includes(request) || prefixes?.some((it) => request.startsWith(it))) &&
    (applies?.(found) ?? true);
  const row = rows.find(takes);
  return row && `${row.type} ${request}`;
}

/** What is known of frameworks that keep their configuration to themselves. */
import { parse } from 'node:path';

type Files = ReadonlyMap<string, { readonly bytes: Buffer }>;

export interface SealedFramework {
  readonly name: string;
  readonly package: string;
  /** Its command, which its configuration file is named after. */
  readonly program: string;
  /**
   * What makes it build in the copy, and makes it keep what it would draw at random. `scripts` has
   * the command and the project's `build` script.
   */
  variables?(copy: string, scripts: string): Record<string, string>;
  /** Files that it writes and does not ship. They are matched by their path from the project. */
  readonly scratch: RegExp;
  /** The values that differ in each of its builds by design. */
  randomValues?(files: Files): string[];
}

/** Next.js 16. */
const next: SealedFramework = {
  name: 'Next.js',
  package: 'next',
  program: 'next',
  variables: (copy, scripts) => ({
    // Turbopack follows no link out of its root, and the copy's packages are links.
    ...(!/build.*--webpack/.test(scripts) && { NEXT_PRIVATE_OUTPUT_TRACE_ROOT: parse(copy).root }),
    // The ids of server actions derive from it.
    NEXT_SERVER_ACTIONS_ENCRYPTION_KEY: Buffer.alloc(32).toString('base64'),
    NEXT_TELEMETRY_DISABLED: '1',
  }),
  scratch: /(^|\/)\.next\/(trace(-build)?|turbopack|lock|(diagnostics|build)\/.*)$/,
  randomValues: (files) =>
    [...files].flatMap(([name, { bytes }]) => {
      if (name.endsWith('/BUILD_ID')) return String(bytes).trim();
      if (!name.endsWith('/prerender-manifest.json')) return [];
      return [...String(bytes).matchAll(/"previewMode\w+": ?"(\w+)"/g)].map(([, key]) => key!);
    }),
};

/** Docusaurus 3. */
const docusaurus: SealedFramework = {
  name: 'Docusaurus',
  package: '@docusaurus/core',
  program: 'docusaurus',
  variables: () => ({ NO_UPDATE_NOTIFIER: '1' }),
  scratch: /(^|\/)\.docusaurus\//,
};

export const SEALED_FRAMEWORKS: readonly SealedFramework[] = [next, docusaurus];

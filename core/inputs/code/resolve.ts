/** Finds the file that an import of a plugin's code leads to, as Node or a runner of TypeScript would. */
import { createRequire } from 'node:module';
import { lazy } from '../../helpers/lazy';
import { attempt } from '../../helpers/values';
import { fileOfScript } from './origins';
import type { Import } from './scan';

const jiti = lazy<typeof import('jiti')>('jiti');

/** An import that leads nowhere may be optional, or of types alone. */
export function fileOfImport({ request, isRequire }: Import, importer: string): string | undefined {
  const byNode = (): string | undefined => attempt(() => createRequire(importer).resolve(request));
  // It knows the conditions of `import`, TypeScript's extensions and a tsconfig's paths. It takes
  // longer to load than all the rest takes to run, so Node is asked first where it can answer.
  const byJiti = (): string | undefined =>
    attempt(() => {
      const runner = jiti().createJiti(importer, { fsCache: false, tsconfigPaths: true });
      return fileOfScript(runner.esmResolve(request));
    });
  if (isRequire) return byNode() ?? (/\.[cm]?tsx?$/.test(importer) ? byJiti() : undefined);
  return request.startsWith('.') ? (byNode() ?? byJiti()) : (byJiti() ?? byNode());
}

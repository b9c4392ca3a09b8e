/** Tells from the stack whose code is running. */
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { callSites } from '../../../core/helpers/call-sites';
import { packageOf } from '../../../core/helpers/package-of';
import { pathOf } from '../../../adapters/shared/own-files';
import type { Access } from './access';

const DEEPEST = 40;
const OWN_FOLDER = dirname(pathOf('index'));
/** The bundlers, also under an alias, and what they call plugins and the disk through. */
const BUNDLER =
  /^((webpack|rspack)(-[\d.]+)?|@rspack\/.*|enhanced-resolve|loader-runner|tapable|watchpack|graceful-fs)$/;
/** These read a file in order to run it. */
const CODE_LOADERS = /^(jiti|tsx|ts-node|pirates|@babel\/register)$/;
const LOADER_CALL = /LOADER_EXECUTION|runSyncOrAsync|loadLoader/;

export type Callers = Pick<Access, 'caller' | 'reader' | 'isInLoader'> & {
  readonly isLoadingCode: boolean;
};

/** Gives nothing if only the bundler is at work. */
export function findCallers(): Callers | undefined {
  const sites = callSites(DEEPEST);
  const files = sites.flatMap((it) => fileOf(it) ?? []).filter((it) => !it.startsWith(OWN_FOLDER));
  const direct = files.find((it) => !/^node:(internal\/)?fs/.test(it)) ?? '';
  const isLoadingCode =
    direct.startsWith('node:internal/modules') || CODE_LOADERS.test(packageOf(direct) ?? '');

  const outsideNode = files.filter((it) => !it.startsWith('node:'));
  const isOfBundler = (file: string): boolean => BUNDLER.test(packageOf(file) ?? '');
  const start = outsideNode.findIndex((it) => !isOfBundler(it));
  if (start < 0 && !isLoadingCode) return undefined;
  const end = outsideNode.findIndex((it, index) => index > start && isOfBundler(it));
  const run = outsideNode.slice(start, end < 0 ? undefined : end);
  return {
    // The bundler's own look at a variable is not that of the plugin which has called it.
    caller: direct.startsWith('node:') ? direct : (outsideNode[0] ?? ''),
    reader: run.at(-1) ?? '',
    isInLoader: sites.some((it) => LOADER_CALL.test(it.getFunctionName() ?? '')),
    isLoadingCode,
  };
}

function fileOf(site: NodeJS.CallSite): string | undefined {
  const file = site.getFileName();
  return file?.startsWith('file:') ? fileURLToPath(file) : file || undefined;
}

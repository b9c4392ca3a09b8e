import type { HostClasses, HostCompiler, HostPlugin, HostRequest } from '../../core/bundler/host';

export interface RspackCompiler extends HostCompiler {
  readonly webpack: HostClasses & {
    readonly rspackVersion: string;
    readonly NormalModuleReplacementPlugin: new (
      filter: RegExp,
      change: (found: HostRequest & { createData?: unknown }) => void,
    ) => HostPlugin;
  };
}

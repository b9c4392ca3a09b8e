import type { HostCompiler, HostModule } from './host';

/** What an adapter knows of the ways of published plugins and loaders. */
export interface KnownPackages {
  /** Whether CSS extraction made this module, to stand in the chunk for one that ran the loaders. */
  isExtractedStylesheet(module: HostModule): boolean;
  /** Whether a child compiler runs only when its sources change, though every build uses it. */
  keepsOwnCache(child: HostCompiler): boolean;
  /** Why the loaders to the right of this package's do not run here, if they do not. */
  whyLaterLoadersLeave(loaderPackage: string): string | undefined;
}

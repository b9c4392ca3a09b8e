import { webpackCommand } from '../bundlers/webpack';
import { projectRequire } from './project-require';
import type { Framework } from './types';

interface Encore {
  configureRuntimeEnvironment(name: string): void;
}

/** As `encore production` of Webpack Encore 5 has it. */
export const encore: Framework = {
  package: '@symfony/webpack-encore',
  program: 'encore',
  bundler: 'webpack',
  configFiles: webpackCommand.configFiles,
  recognizes: (_file, text) => text.includes('@symfony/webpack-encore'),
  load({ mode, args }, _plan, loadFile) {
    const exported = projectRequire()(encore.package) as Encore | { default: Encore };
    const isDevelopment = mode ? mode === 'development' : args[0] === 'dev';
    ('default' in exported ? exported.default : exported).configureRuntimeEnvironment(
      isDevelopment ? 'dev' : 'production',
    );
    return loadFile();
  },
};

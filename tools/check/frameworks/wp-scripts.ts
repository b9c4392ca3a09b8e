import { projectRequire } from './project-require';
import type { Framework } from './types';

/** As `wp-scripts build` of @wordpress/scripts 35 has it. */
export const wpScripts: Framework = {
  package: '@wordpress/scripts',
  program: 'wp-scripts',
  bundler: 'webpack',
  configFiles: ['webpack.config.js', 'webpack.config.babel.js'],
  packagedConfig: 'config/webpack.config.js',
  recognizes: (file, text) => /@wordpress[\\/]scripts[\\/]/.test(file + text),
  load({ mode, args }, _plan, loadFile) {
    process.env.NODE_ENV = mode ?? (process.env.NODE_ENV || 'production');
    process.argv.push(...args.slice(1));
    // It turns its own arguments into the variables that its configuration reads.
    (projectRequire()('@wordpress/scripts/utils') as { getWebpackArgs(): void }).getWebpackArgs();
    return loadFile();
  },
};

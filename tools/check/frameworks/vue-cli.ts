import { optionIn } from '../find/build-script';
import type { Framework } from './types';

/** As `vue-cli-service build` of Vue CLI 5 has it. The packaged file reads `vue.config.js`. */
export const vueCli: Framework = {
  package: '@vue/cli-service',
  program: 'vue-cli-service',
  bundler: 'webpack',
  configFiles: [],
  packagedConfig: 'webpack.config.js',
  recognizes: (file) => /@vue[\\/]cli-service[\\/]|(^|[\\/])vue\.config\.\w+$/.test(file),
  load({ mode, args }, _plan, loadFile) {
    process.env.VUE_CLI_MODE = mode ?? optionIn(args, '--mode').at(-1) ?? 'production';
    process.env.VUE_CLI_BUILD_TARGET = 'app';
    return loadFile();
  },
};

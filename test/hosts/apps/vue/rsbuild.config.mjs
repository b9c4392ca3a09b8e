import { pluginVue } from '@rsbuild/plugin-vue';
import { TonesPlugin } from '../tones.mjs';

export default {
  plugins: [pluginVue()],
  performance: { buildCache: true },
  tools: { rspack: { plugins: [new TonesPlugin()] } },
};

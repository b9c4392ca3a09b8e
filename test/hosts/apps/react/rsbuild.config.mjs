import { pluginReact } from '@rsbuild/plugin-react';
import { TonesPlugin } from '../tones.mjs';

export default {
  plugins: [pluginReact()],
  performance: { buildCache: true },
  tools: { rspack: { plugins: [new TonesPlugin()] } },
};

// The test compiles the playground's plugin to this file.
import { UnoPlugin } from './unocss.mjs';

const uno = new UnoPlugin();

const config = {
  // Next 16.3's dev server may restore the variable TURBOPACK, which next-rspack has deleted, just
  // before it refuses a "webpack" function on Turbopack. It does not refuse one beside this field.
  turbopack: {},
  experimental: { webpackBuildWorker: Boolean(process.env.IN_WORKERS) },
  webpack(config) {
    config.plugins.push(uno);
    return config;
  },
};

// next-rspack 16.3 refuses "next start".
const withRspack = process.env.BUNDLER === 'rspack' && process.env.TURBOPACK === 'auto';
export default withRspack ? (await import('next-rspack')).default(config) : config;

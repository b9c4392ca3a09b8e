import { TonesPlugin } from '../tones.mjs';
import witnessed from '../witness.cjs';

const plugin = new TonesPlugin({ prelude: 'export { Counter } from "./app/counter.jsx";' });

const config = {
  generateBuildId: () => 'same',
  webpack(config) {
    config.plugins.push(plugin);
    return witnessed(config, config.name);
  },
};

// next-rspack 16.3 refuses "next start".
const withRspack = process.env.BUNDLER === 'rspack' && process.env.TURBOPACK === 'auto';
export default withRspack ? (await import('next-rspack')).default(config) : config;

import { TonesPlugin } from '../tones.mjs';
import witnessed from '../witness.cjs';

// Each compiler has records of its own, and the client's makes the stylesheet. So the servers hand theirs on.
const ofServers = {};
const prelude = 'export { Counter } from "./app/counter.jsx";';
const client = new TonesPlugin({ prelude, more: () => Object.values(ofServers).flat() });
const handOn = (name) => (tones) => {
  if (String(ofServers[name] ?? []) !== String(tones)) client.invalidate?.();
  ofServers[name] = tones;
};

const config = {
  generateBuildId: () => 'same',
  webpack(config, { isServer }) {
    config.plugins.push(
      isServer ? new TonesPlugin({ prelude, onFound: handOn(config.name) }) : client,
    );
    return witnessed(config, config.name);
  },
};

// next-rspack 16.3 refuses "next start".
const withRspack = process.env.BUNDLER === 'rspack' && process.env.TURBOPACK === 'auto';
export default withRspack ? (await import('next-rspack')).default(config) : config;

// What differs between the two bundlers in the apps that run on both.
export const isRspack = process.env.BUNDLER === 'rspack';
export const { default: bundler } = await import(isRspack ? '@rspack/core' : 'webpack');
export const Extract =
  bundler.CssExtractRspackPlugin ?? (await import('mini-css-extract-plugin')).default;
export const cacheFor = (name) =>
  isRspack
    ? {
        type: 'persistent',
        storage: { type: 'filesystem', directory: `${process.cwd()}/.cache/${name}` },
      }
    : { type: 'filesystem', cacheDirectory: `${process.cwd()}/.cache/${name}` };

// Each engine's official integration, as its manual has it.

export const OFFICIAL = {
  async unocss(bundler) {
    const { presetWind3 } = await import('@unocss/preset-wind3');
    const options = { presets: [presetWind3()], configFile: false };
    if (bundler === 'webpack')
      return { plugins: [(await import('@unocss/webpack')).default(options)] };
    return { plugins: [(await import('@unocss/webpack/rspack')).UnoCSSRspackPlugin(options)] };
  },
  async stylex(bundler, context) {
    const { default: stylex } = await import('@stylexjs/unplugin');
    return {
      plugins: [
        stylex[bundler]({
          dev: false,
          unstable_moduleResolution: { type: 'commonJS', rootDir: context },
        }),
      ],
    };
  },
  async linaria(_bundler, context) {
    const { createRequire } = await import('node:module');
    const loader = createRequire(import.meta.url).resolve('@wyw-in-js/webpack-loader');
    return { rules: [{ test: /\.js$/, include: context, loader }] };
  },
  async 'service-worker'(_bundler, context) {
    const { InjectManifest } = (await import('workbox-webpack-plugin')).default;
    return { plugins: [new InjectManifest({ swSrc: `${context}/sw.js` })] };
  },
  async images() {
    const { createRequire } = await import('node:module');
    const require = createRequire(import.meta.url);
    const name = '[name]-[width].[contenthash:8].[ext]';
    const options = { adapter: require('responsive-loader/sharp'), name, quality: 80 };
    const loader = require.resolve('responsive-loader');
    return { rules: [{ test: /\.jpg$/, type: 'javascript/auto', loader, options }] };
  },
  async icons(bundler, context) {
    const { default: icons } = await import(`unplugin-icons/${bundler}`);
    return { plugins: [icons({ compiler: 'raw', scale: 1, collectionsNodeResolvePath: context })] };
  },
};

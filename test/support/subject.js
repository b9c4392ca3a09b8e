// The project of the clean-build property. As a program, it builds it in a process of its own.
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { Ploadin } from 'ploadin';
import { createProject } from 'ploadin/testing';
import { Finder } from './finder.cjs';

const require = createRequire(import.meta.url);

/** `state.key` is the cache key, and what the loader writes into modules and records. */
export function subjectConfig(state) {
  class Keyed extends Ploadin {
    cacheKey = () => state.key;
    setup({ rule, onAssets }) {
      rule({ test: /\.(js|css)$/, code: 'KEY', exclude: /node_modules/ });
      onAssets(({ chunks, records, emit }) => {
        const byChunk = chunks.map((chunk) => [chunk.files, chunk.records.map((it) => it.data)]);
        emit(
          'keyed.[contenthash].json',
          JSON.stringify([records.map((it) => [basename(it.resource), it.data]), byChunk]),
        );
      });
    }
    loader(context, content) {
      this.record(context, state.key);
      return content.replaceAll('KEY', state.key);
    }
  }
  const setup = ({ virtual }) => {
    const words = (records) => records.map(({ data }) => data);
    virtual('virtual:words', ({ records }) => `module.exports = "${words(records)}";`);
    virtual('virtual:words.css', ({ records }) => `.all-${words(records).join('-')} { top: 0 }`);
  };
  return (_bundler, { exports }) => {
    const Extract = exports.CssExtractRspackPlugin ?? require('mini-css-extract-plugin');
    return {
      entry: './index.js',
      module: {
        rules: [{ test: /\.css$/, type: 'javascript/auto', use: [Extract.loader, 'css-loader'] }],
      },
      plugins: [
        new Extract({ ignoreOrder: true }),
        new Finder({ setup, rule: { code: '@' } }),
        new Keyed(),
      ],
    };
  };
}

if (process.argv[2] === 'serve') {
  const [, , , name, folder] = process.argv;
  const state = {};
  let project;
  process.on('message', async ({ key, files }) => {
    state.key = key;
    const isFirst = !project;
    project ??= await createProject(
      { package: name },
      { files, folder, config: subjectConfig(state) },
    );
    const hasEdits = !isFirst && Object.keys(files).length > 0;
    const { assets, errors } = await (hasEdits ? project.edit(files) : project.build());
    process.send({ assets, errors });
  });
  process.on('disconnect', () => project?.close());
}

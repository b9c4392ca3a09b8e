import { rspack } from '@rspack/core';
import { siteConfig } from './config.ts';

export default siteConfig('rspack', rspack, rspack.CssExtractRspackPlugin);

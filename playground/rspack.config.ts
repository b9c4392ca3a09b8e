import { rspack } from '@rspack/core';
import { siteConfig } from './config.js';

export default siteConfig('rspack', rspack, rspack.CssExtractRspackPlugin);

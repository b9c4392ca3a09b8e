import MiniCssExtractPlugin from 'mini-css-extract-plugin';
import webpack from 'webpack';
import { siteConfig } from './config.ts';

export default siteConfig('webpack', webpack, MiniCssExtractPlugin);

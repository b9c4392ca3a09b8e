export { webpackAdapter as createAdapter } from '../webpack/adapter';

export { rspackAdapter as createAdapter } from '../rspack/adapter';

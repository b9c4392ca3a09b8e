export { default, raw } from './loader';
export { pitch } from '../../core/instance/as-loader';

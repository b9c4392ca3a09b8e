export { default, raw } from './loader';
export { runPitch as pitch } from '../../core/instance/run';

import '../../adapters/shared/platform';

export { TimeAnalyticsPlugin } from './plugin';
export type { TimingOptions } from './options';
export type { TimingReport } from './report';

export { runTask as default } from '../../core/workers/thread';

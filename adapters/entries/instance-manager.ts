import { InstanceManager } from '../../core/instance/instance-manager';

// `require(…)` is the class, and so is `require(…).default`, which compiled ESM reads.
Object.defineProperty(InstanceManager, 'default', { value: InstanceManager });

export default InstanceManager;

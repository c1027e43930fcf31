export type { HostOptions } from '../request/checks/host-options.js';
export { RotatePass } from './three/rotate-pass.js';
export { TextureRotator } from './three/texture-rotator.js';

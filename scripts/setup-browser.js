import { installStack } from './browser.js';

export const testStack = process.env.WEBGL_STACK ?? 'swiftshader';

/** Vitest's global setup. It runs before any worker or browser starts, so no timeout counts the wait. */
export async function setup() {
  await installStack(testStack);
}

import { readFileSync } from 'node:fs';

/** The text of a file in /proc or /sys. Undefined if this kernel, or this device, has none. */
export function readKernelValue(path: string): string | undefined {
  try {
    return readFileSync(path, 'utf8').trim();
  } catch {
    return undefined;
  }
}

import { arrange, type LayoutJob } from './arrange.ts';
import type { Point } from './geometry.ts';

export interface LayoutReply {
  readonly points: readonly Point[];
  readonly isFinal: boolean;
}

/** A small mesh is done before the first preview. A large one can be used while it settles. */
const PREVIEW_EVERY_MS = 350;

self.onmessage = ({ data }: MessageEvent<LayoutJob>): void => {
  let read = (): Point[] => [];
  let previewedMs = performance.now();
  const reply = (isFinal: boolean): void => self.postMessage({ points: read(), isFinal } satisfies LayoutReply);
  for (read of arrange(data)) {
    if (performance.now() - previewedMs < PREVIEW_EVERY_MS) continue;
    reply(false);
    previewedMs = performance.now();
  }
  reply(true);
};

import { arrange, type LayoutJob } from './arrange.ts';
import type { Point } from './geometry.ts';

export interface LayoutReply {
  readonly points: readonly Point[];
  readonly isFinal: boolean;
}

/** A small mesh is shown when it is done. One of more routers than this can be used while it settles. */
const PREVIEW_ABOVE = 400;
const PREVIEW_EVERY_MS = 300;

self.onmessage = ({ data }: MessageEvent<LayoutJob>): void => {
  let read = (): Point[] => [];
  let previewedMs = data.pinned.length > PREVIEW_ABOVE ? -Infinity : Infinity;
  const reply = (isFinal: boolean): void => self.postMessage({ points: read(), isFinal } satisfies LayoutReply);
  for (read of arrange(data)) {
    if (performance.now() - previewedMs < PREVIEW_EVERY_MS) continue;
    reply(false);
    previewedMs = performance.now();
  }
  reply(true);
};

import type { Context } from '../context.ts';
import type { Mesh } from '../mesh.ts';
import type { Part } from '../part.ts';
import { Changer } from './apply.ts';

export interface ChangesPart extends Part {
  readonly changer: Changer;
}

export function createChanges(context: Context, mesh: Mesh): ChangesPart {
  const changer = new Changer(context, mesh.contacts);
  return {
    changer,
    start() {},
    async stop() {
      await changer.idle();
    },
    prune: () => [],
  };
}

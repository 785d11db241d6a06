import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Heap } from './heap.ts';

it('pops as a stable sort would, between any pushes', () => {
  fc.assert(
    fc.property(fc.array(fc.option(fc.nat(9), { freq: 3 }), { maxLength: 200, size: 'max' }), (steps) => {
      const heap = new Heap();
      const model = [];
      for (const priority of steps) {
        if (priority === null) {
          expect(heap.pop()).toBe(model.sort((a, b) => a.priority - b.priority).shift());
        } else {
          model.push({ priority });
          heap.push(model.at(-1), priority);
        }
      }
      expect(heap.size).toBe(model.length);
    }),
    { seed: 1 },
  );
});

import fc from 'fast-check';
import { expect, it } from 'vitest';
import { SlotCounts } from './slot-counts.ts';

const NOW_SLOT = 360_000_000;

it('counts as a list of the events would', () => {
  const slot = fc.integer({ min: NOW_SLOT, max: NOW_SLOT + 20 });
  fc.assert(
    fc.property(fc.array(slot, { size: 'medium' }), slot, slot, (slots, firstSlot, fromSlot) => {
      const counts = new SlotCounts();
      for (const one of slots) counts.add(one);
      counts.forgetBefore(firstSlot);
      const kept = slots.filter((one) => one >= firstSlot);
      const each = [0, 1, 2, 3].map((step) => kept.filter((one) => one === fromSlot + step).length);
      expect([counts.isEmpty, counts.between(fromSlot, fromSlot + 4)]).toEqual([kept.length === 0, each]);
      expect(counts.sum(fromSlot, fromSlot + 4, (one) => one !== fromSlot)).toBe(each.slice(1).reduce((a, b) => a + b));
    }),
  );
});

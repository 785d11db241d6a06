/**
 * Link quality (RFC 6130 §14) as a leaky integrator of packet reception. A loss is known from a gap in the neighbor's
 * packet sequence numbers, or sooner from a HELLO that is overdue.
 */
import type { LinkTuple } from './tuples.ts';

/** The weight of one packet. */
const GAIN = 1 / 16;
/** A larger jump in sequence numbers means that the neighbor restarted (RFC 7779 §7.1). */
const LARGEST_GAP = 256;
/** The integrator never quite reaches 1, which is the default HYST_ACCEPT. */
const AS_GOOD_AS_PERFECT = 0.995;
const OVERDUE_AFTER_INTERVALS = 1.5;
/** Bounds the wake-ups that a neighbor can cause by announcing a tiny interval. */
const SHORTEST_INTERVAL_MS = 50;

export function countPacket(link: LinkTuple, sequenceNumber: number | undefined, nowMs: number): void {
  const { reception } = link;
  const previous = reception.lastSequenceNumber;
  let lost = reception.overdueHellos;
  if (sequenceNumber !== undefined && previous !== undefined) {
    const step = (sequenceNumber - previous) & 0xffff;
    // A duplicate comes at once. Later, the same number is from a neighbor that does not count.
    if (step === 0 && nowMs - reception.lastPacketMs < SHORTEST_INTERVAL_MS) return;
    lost = step === 0 || step > LARGEST_GAP ? 0 : step - 1;
  }
  // §14.4: an overdue HELLO has already been counted against the quality.
  const quality = link.quality * (1 - GAIN) ** (1 + Math.max(0, lost - reception.overdueHellos)) + GAIN;
  link.quality = quality >= AS_GOOD_AS_PERFECT ? 1 : quality;
  reception.receivedPackets += 1;
  reception.expectedPackets += 1 + lost;
  reception.lastSequenceNumber = sequenceNumber;
  reception.lastPacketMs = nowMs;
  reception.overdueHellos = 0;
}

/** When the next HELLO counts as lost; Infinity once the neighbor is no longer heard anyway, or no quality is left. */
export function overdueTimeMs({ reception, heardTimeMs }: LinkTuple): number {
  const intervalMs = Math.max(reception.helloIntervalMs, SHORTEST_INTERVAL_MS);
  const timeMs = reception.lastPacketMs + (OVERDUE_AFTER_INTERVALS + reception.overdueHellos) * intervalMs;
  return timeMs < heardTimeMs && reception.overdueHellos < LARGEST_GAP ? timeMs : Infinity;
}

export function countOverdueHellos(link: LinkTuple, nowMs: number): void {
  while (overdueTimeMs(link) <= nowMs) {
    link.reception.overdueHellos += 1;
    link.quality *= 1 - GAIN;
  }
}

/**
 * §14.3. Returns whether L_pending or L_lost changed.
 *
 * The RFC removes a rejected link after L_HOLD_TIME even while it is heard. It would come straight back with
 * INITIAL_QUALITY, which is the flapping that hysteresis is there to stop, so here it stays for as long as it is heard.
 */
export function applyHysteresis(link: LinkTuple): boolean {
  const { hystAccept, hystReject, initialPending, lHoldTimeMs } = link.iface.parameters;
  // §14.1: such parameters do not employ link quality, so they free a link that earlier ones held back.
  const isEmployed = hystReject > 0 || initialPending;
  if ((link.pending || link.lost) && (link.quality >= hystAccept || !isEmployed)) {
    link.pending = link.lost = false;
    link.timeMs = Math.max(link.timeMs, link.heardTimeMs + lHoldTimeMs);
    return true;
  }
  if (link.pending || link.lost || link.quality >= hystReject) return false;
  link.lost = true;
  return true;
}

import type { Reception } from '../nhdp/tuples.ts';

export const SAMPLE_INTERVAL_MS = 1000;

/** A link's packet loss over the last seconds: the two queues of RFC 7779 §8, kept as readings of NHDP's counters. */
export class LossWindow {
  readonly #reception: Reception;
  readonly #length: number;
  readonly #readings: { readonly received: number; readonly expected: number }[] = [{ received: 0, expected: 0 }];

  constructor(reception: Reception, lengthInSamples: number) {
    this.#reception = reception;
    this.#length = lengthInSamples;
  }

  sample(): void {
    const { receivedPackets: received, expectedPackets: expected } = this.#reception;
    if (this.#readings.push({ received, expected }) > this.#length) this.#readings.shift();
  }

  /** Packets sent for each that arrived: 1 without loss, and Infinity if none did (RFC 7779 §10.2). */
  get transmissions(): number {
    const { receivedPackets, expectedPackets, overdueHellos, helloIntervalMs } = this.#reception;
    const { received = 0, expected = 0 } = this.#readings[0] ?? {};
    const silence = (overdueHellos * helloIntervalMs) / (this.#length * SAMPLE_INTERVAL_MS);
    const arrived = (receivedPackets - received) * Math.max(0, 1 - silence);
    if (arrived >= 1) return (expectedPackets - expected) / arrived;
    // The packet that makes a link is counted after its HELLO, and a slow neighbor's HELLOs can straddle the window.
    return overdueHellos === 0 ? 1 : Infinity;
  }
}

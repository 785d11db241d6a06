/** What detection adds to a mesh's traffic, and how soon a clone is found there. In virtual time, with loss. */
import { MAD } from '../agent/extensions/duplicate-addresses/declaration.ts';
import { DuplicateAddresses } from '../agent/extensions/duplicate-addresses/duplicate-addresses.ts';
import { decodePacket } from '../agent/wire/decode.ts';
import type { Packet } from '../agent/wire/message.ts';
import type { Address } from '../core/address.ts';
import { randomBelow, seededRandom } from '../core/random.ts';
import { routerMesh } from '../lab/routers.ts';
import { labDetection, withClone } from '../lab/scenarios/duplicate-address.ts';
import { generateTopology } from '../lab/topology/generate.ts';
import { VirtualClock } from '../lab/virtual-clock.ts';

const ROUTERS = 30;
const RUNS = 10;
const SETTLE_MS = 30_000;
const WINDOW_MS = 60_000;
const LONGEST_WAIT_MS = 300_000;

function run(seed: number): { share: number; firstS: number; allS: number; falseConflicts: number } {
  const sound = generateTopology({ routers: ROUTERS, seed });
  const [random, addresses] = [seededRandom(seed), sound.nodes.map(({ address }) => address)];
  const draw = (): Address => addresses.splice(randomBelow(random, addresses.length), 1)[0] as Address;
  const [clone, original] = [draw(), draw()];
  const topology = withClone(sound, clone, original);
  const clock = new VirtualClock();
  const mesh = routerMesh({ topology, clock, seed, extensionsFor: (radio) => [labDetection(topology, radio)] });
  const knowing = (): number =>
    mesh.addresses
      .filter((radio) => mesh.isRunning(radio))
      .flatMap((radio) => mesh.router(radio).extensions)
      .filter((one) => one instanceof DuplicateAddresses && one.conflicts.length > 0).length;
  mesh.stop(clone);
  clock.runFor(SETTLE_MS);

  const octets = { declarations: 0, others: 0 };
  const untap = mesh.medium.tap.on((packet) => {
    for (const frame of (decodePacket(packet) as Packet).frames) {
      octets[frame.type === MAD ? 'declarations' : 'others'] += frame.octets.length;
    }
  });
  clock.runFor(WINDOW_MS);
  untap();
  const falseConflicts = knowing();

  const startMs = clock.now();
  const secondsUntil = (count: number): number => {
    while (knowing() < count && clock.now() - startMs < LONGEST_WAIT_MS) clock.runFor(500);
    return knowing() < count ? Infinity : (clock.now() - startMs) / 1000;
  };
  mesh.start(clone);
  return {
    share: octets.declarations / octets.others,
    firstS: secondsUntil(1),
    allS: secondsUntil(ROUTERS),
    falseConflicts,
  };
}

const runs = Array.from({ length: RUNS }, (_, index) => run(index + 1));
const spread = (values: number[]): object => {
  const sorted = values.toSorted((a, b) => a - b).map((value) => Number(value.toFixed(1)));
  return { median: sorted[RUNS >> 1], most: sorted.at(-1) };
};
console.table({
  'octets, in % of HELLOs and TCs': spread(runs.map(({ share }) => 100 * share)),
  'seconds until one router knows': spread(runs.map(({ firstS }) => firstS)),
  'seconds until all do': spread(runs.map(({ allS }) => allS)),
  'false conflicts': spread(runs.map(({ falseConflicts }) => falseConflicts)),
});

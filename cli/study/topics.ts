/** What the page charts, and how to read each chart. The words hold for any seeds: they name causes, not results. */
import { VARIANTS, type Variant } from '../../lab/study/variants.ts';
import { COLLECTION, collection, type Measure, type POLLING, polling, TARGET_PERCENT } from './measures.ts';
import { DISCOVERY_END_MS, type Phase, steadyWindow } from './results.ts';

export interface Series {
  readonly label: string;
  readonly look: number;
  readonly measure: Measure;
}

export interface Topic {
  readonly title: string;
  readonly reading: string;
  readonly unit: string;
  readonly series: readonly Series[];
  /** A fixed end of the axis. With `own`, each speed has its own. Otherwise they share one that fits all. */
  readonly top?: number | 'own';
  readonly target?: number;
}

const OLSR_LOOK = VARIANTS.length;
const [V2C, USUAL] = [VARIANTS[0], VARIANTS.at(-1)] as [Variant, Variant];

export const USUAL_ID = USUAL.id;

const inKilobytes = (series: Series): Series => ({ ...series, measure: (run) => series.measure(run) / 1000 });

function seriesOf(variant: Variant, name: keyof typeof POLLING, label = variant.label): Series {
  return { label, look: VARIANTS.indexOf(variant), measure: polling(variant.id, name) };
}

/** Size costs no time on this medium, so the security levels differ only in octets. */
function byVersion(name: keyof typeof POLLING): Series[] {
  return [seriesOf(V2C, name), seriesOf(USUAL, name, 'SNMPv3, at every level')];
}

function byInforms(phase: Phase['phase'], figure: (phase: Phase) => number): Series[] {
  return [
    { label: 'With informs', look: 2, measure: collection(phase, true, figure) },
    { label: 'Without informs', look: 3, measure: collection(phase, false, figure) },
  ];
}

function windowAt(speed: number): string {
  const { fromMs, toMs } = steadyWindow(speed);
  return `from ${fromMs / 1000} s to ${toMs / 1000} s`;
}

export const POLLING_TOPICS: readonly Topic[] = [
  {
    title: "Traffic beside OLSRv2's own",
    reading: `All octets on the air in one run, as in the thesis's figure 9.6. OLSRv2 sends HELLOs and floods TCs, and
      sends more of both when links change. The other lines are the manager's traffic alone, which comes on top.`,
    unit: 'kB',
    series: [
      { label: 'OLSRv2', look: OLSR_LOOK, measure: ({ olsrOctets }) => olsrOctets } satisfies Series,
      seriesOf(V2C, 'octets'),
      seriesOf(USUAL, 'octets'),
    ].map(inKilobytes),
  },
  {
    title: 'What each security level costs',
    reading: `The manager's traffic as a share of OLSRv2's (compare figure 9.7). Lower is cheaper. The step from SNMPv2c to
      SNMPv3 is the larger header. Each step after it is a digest or a salt. SHA-256 with AES is Meshwarden's default.`,
    unit: "% of OLSRv2's traffic",
    series: VARIANTS.map((variant) => seriesOf(variant, 'percentOfOlsr')),
  },
  {
    title: 'Messages',
    reading: `Requests and replies that went on the air, each counted once however far it went (figure 9.8). SNMPv3 needs
      two more for each router, to learn its engine id. A request to a router with no route is never sent.`,
    unit: 'messages',
    series: byVersion('messages'),
  },
  {
    title: 'Delay',
    reading: `From a request to its answer, for those that got one (figure 9.12). SNMPv3's first request to a router takes
      two round trips. A hop takes 1 to 3 ms here whatever the load, so read the shape and not the milliseconds.`,
    unit: 'ms',
    series: byVersion('delayMs'),
  },
  {
    title: 'Delivery ratio',
    reading: `The share of requests that were answered in time (figures 9.13 and 9.14). Higher is better. In a sparse field
      many routers have no path to the manager. In a moving one, routes also lead over links that have just broken,
      until H_HOLD_TIME has passed.`,
    unit: '% answered',
    series: byVersion('deliveryPercent'),
    top: 100,
  },
  {
    title: 'Path length',
    reading: `The hops that an answered request took (figure 9.15). In a sparse field only near routers answer. Paths grow
      as the far ones get connected, and straighten as the field fills.`,
    unit: 'hops',
    series: byVersion('hops'),
  },
];

export const NMS_TOPICS: readonly Topic[] = [
  {
    title: 'The NMS in its steady state',
    reading: `All that the real NMS causes at its default intervals, ${windowAt(0)} in a still mesh and ${windowAt(1)} in a
      moving one. The dashed line is the aim of ${TARGET_PERCENT}%. A router whose informs arrive is polled less often while it
      has no news. In a moving mesh every router has news, and each inform brings a poll. The axes differ.`,
    unit: "% of OLSRv2's traffic",
    series: byInforms('steady', COLLECTION.percentOfOlsr),
    top: 'own',
    target: TARGET_PERCENT,
  },
  {
    title: "The NMS's first discovery",
    reading: `From its start at 10 s until ${DISCOVERY_END_MS / 1000} s, the NMS finds every router that it can reach, and reads its name,
      parameters, neighbors and records. This is paid once.`,
    unit: 'kB',
    series: byInforms('discovery', COLLECTION.octets).map(inKilobytes),
  },
];

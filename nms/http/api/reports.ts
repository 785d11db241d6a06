/**
 * The stability reports. Each takes `from` and `to` (the last 24 hours by default) and `format=csv`. Old history is
 * coarser, so a reply's own `from` and `to` may lie a little outside those asked for. Null means unknown, never zero.
 */
import { type Static, Type } from 'typebox';
import { Nullable, RouterAddress, Time, TimeRange } from './common.ts';

export const ReportQuery = { ...TimeRange, format: Type.Optional(Type.Enum(['json', 'csv'])) };
const Range = { from: Time, to: Time };
const Named = { address: RouterAddress, name: Type.String() };
const NamedRouter = Type.Object(Named);
export type NamedRouter = Static<typeof NamedRouter>;
const Limit = Type.Optional(Type.Integer({ minimum: 1, maximum: 100_000 }));

/**
 * What is counted. The derived objects of section 9.8.2 of Herberg's thesis are:
 * 1. message scheduling: the four `…-hellos` and `…-tcs`;
 * 2. `neighbor-changes`: a neighbor is added or removed, or its symmetry changes;
 * 3. `neighbor-status`: a given neighbor becomes symmetric, or ceases to be;
 * 4. `two-hop-status`: a given 2-hop address comes or goes;
 * 5. `neighbor-link`: a given neighbor moves to another link;
 * 6. `two-hop-via`: a given 2-hop address moves to another neighbor;
 * 7. `route-recalculations` and `mpr-recalculations`.
 * Numbers 4 to 6 need REPORT-MIB on the router.
 */
export const MEASURES = [
  'periodic-hellos',
  'triggered-hellos',
  'periodic-tcs',
  'triggered-tcs',
  'neighbor-changes',
  'neighbor-status',
  'two-hop-status',
  'neighbor-link',
  'two-hop-via',
  'route-recalculations',
  'mpr-recalculations',
] as const;
export const Measure = Type.Enum(MEASURES);
export type Measure = (typeof MEASURES)[number];

const Rate = {
  /** Null if the whole time is a gap. */
  count: Nullable(Type.Integer()),
  /** The part of the time that is no gap. */
  observedMs: Type.Integer(),
  /** Over the observed time. */
  perMinute: Nullable(Type.Number()),
};
const RateObject = Type.Object(Rate);
export type Rate = Static<typeof RateObject>;

/** The neighbor or 2-hop neighbor that changes. `name` is null if the address is no known router's. */
export const Subject = Type.Object({ address: RouterAddress, name: Nullable(Type.String()), count: Type.Integer() });
export type Subject = Static<typeof Subject>;

export const StabilityQuery = Type.Object({
  ...ReportQuery,
  measure: Measure,
  /** About this many equal bins; 120 by default. */
  bins: Type.Optional(Type.Integer({ minimum: 1, maximum: 1000 })),
  /** Counts only the changes of this neighbor or 2-hop address, for measures 3 to 6. */
  subject: Type.Optional(RouterAddress),
  /** Which list the CSV holds; `bins` by default. */
  table: Type.Optional(Type.Enum(['bins', 'subjects'])),
});

/** GET /api/v1/routers/{address}/reports/stability: one measure over time. */
export const Stability = Type.Object({
  ...Range,
  measure: Measure,
  ...Rate,
  binMs: Type.Integer(),
  bins: Type.Array(Type.Object({ ...Range, ...Rate })),
  /** For measures 3 to 6, the least stable first. */
  subjects: Type.Array(Subject),
});
export type Stability = Static<typeof Stability>;

export const RankingQuery = Type.Object({
  ...ReportQuery,
  measure: Measure,
  /** `count` by default. `rise` puts first the routers whose rate grew most since the equally long time before. */
  sort: Type.Optional(Type.Enum(['count', 'rise'])),
  /** 20 by default, or all for CSV. */
  limit: Limit,
});

/** GET /api/v1/reports/ranking: the routers by one measure. Those of which nothing is known are left out. */
export const Ranking = Type.Object({
  ...Range,
  measure: Measure,
  /** Over all routers, not only those listed. */
  total: Type.Integer(),
  observedRouters: Type.Integer(),
  routers: Type.Array(
    Type.Object({
      ...Named,
      ...Rate,
      previousPerMinute: Nullable(Type.Number()),
      /** For measures 3 to 6, in the first 20 rows: the subject that changed most. */
      worst: Nullable(Subject),
    }),
  ),
});
export type Ranking = Static<typeof Ranking>;

export const IntervalsQuery = Type.Object({
  ...ReportQuery,
  /** The bars' width; 100 by default. Intervals above 10 s are kept to two digits, so their bars may be wider. */
  barMs: Type.Optional(Type.Integer({ minimum: 100, maximum: 3_600_000, multipleOf: 100 })),
});

/** One timer of a router: HELLOs have one for each interface and family, TCs one for each family. */
export const Schedule = Type.Object({
  message: Type.Enum(['hello', 'tc']),
  family: Type.Enum(['ipv4', 'ipv6']),
  /** Null for TCs. The name is also null once the router no longer has the interface. */
  ifIndex: Nullable(Type.Integer()),
  interface: Nullable(Type.String()),
  periodic: Type.Integer(),
  triggered: Type.Integer(),
  /** Messages that followed the one before by `fromMs` or more, and less than `toMs`. Empty bars are left out. */
  bars: Type.Array(
    Type.Object({
      fromMs: Type.Integer(),
      toMs: Type.Integer(),
      periodic: Type.Integer(),
      triggered: Type.Integer(),
    }),
  ),
});
export type Schedule = Static<typeof Schedule>;

/** GET /api/v1/routers/{address}/reports/intervals: figure 9.3. No schedules means no REPORT-MIB, or a gap. */
export const Intervals = Type.Object({ ...Range, schedules: Type.Array(Schedule) });
export type Intervals = Static<typeof Intervals>;

export const FrequencyChangeQuery = Type.Object({
  ...ReportQuery,
  /** `hello-intervals` and `tc-intervals` compare histograms of intervals; the others, histograms of rates. */
  measure: Type.Enum([...MEASURES, 'hello-intervals', 'tc-intervals']),
  /** About this many equal bins; 48 by default. */
  bins: Type.Optional(Type.Integer({ minimum: 2, maximum: 200 })),
});

/** GET /api/v1/routers/{address}/reports/frequency-change */
export const FrequencyChange = Type.Object({
  ...Range,
  measure: FrequencyChangeQuery.properties.measure,
  binMs: Type.Integer(),
  /** A histogram of rates tells how many of a bin's twelve slots had how many events. */
  slotMs: Type.Integer(),
  /** What each position of a histogram stands for, as a label: `2–3` events in a slot, or `triggered 0.5–0.7 s`. */
  classes: Type.Array(Type.String()),
  bins: Type.Array(
    Type.Object({
      ...Range,
      /** Null in a gap, as is the histogram. */
      perMinute: Nullable(Type.Number()),
      histogram: Nullable(Type.Array(Type.Integer())),
      /** Bhattacharyya distance from the bin before: 0 if alike, up to 5 if they have nothing in common. */
      distance: Nullable(Type.Number()),
      /** Too large for chance. A change in mid-bin may be marked one bin later. */
      changed: Type.Boolean(),
    }),
  ),
});
export type FrequencyChange = Static<typeof FrequencyChange>;

export const AvailabilityQuery = Type.Object({
  ...ReportQuery,
  /** Only this router, or only its links. */
  router: Type.Optional(RouterAddress),
  /** The worst come first: by `availability` (the default) or by `outages`. */
  sort: Type.Optional(Type.Enum(['availability', 'outages'])),
  limit: Limit,
});

const Availability = {
  /** The share of `observedMs` that it was up, from 0 to 1. */
  availability: Nullable(Type.Number()),
  observedMs: Type.Integer(),
  downMs: Type.Integer(),
  /** Those that began in the range. */
  outages: Type.Integer(),
};
const AvailabilityObject = Type.Object(Availability);
export type Availability = Static<typeof AvailabilityObject>;

export const LinkAvailability = Type.Object({ a: NamedRouter, b: NamedRouter, ...Availability });
export type LinkAvailability = Static<typeof LinkAvailability>;

/** GET /api/v1/reports/availability/links */
export const LinksAvailability = Type.Object({ ...Range, links: Type.Array(LinkAvailability) });
export type LinksAvailability = Static<typeof LinksAvailability>;

/** GET /api/v1/reports/availability/routers. A router is down while it is cut off or switched off. */
export const RoutersAvailability = Type.Object({
  ...Range,
  routers: Type.Array(Type.Object({ ...Named, ...Availability })),
});
export type RoutersAvailability = Static<typeof RoutersAvailability>;

export const RegionsQuery = Type.Object({
  ...ReportQuery,
  /** A link with this many outages flaps. The default is 3, or 3 for each day of a longer range. */
  minOutages: Type.Optional(Type.Integer({ minimum: 1 })),
});

/** GET /api/v1/reports/regions: two or more flapping links that touch or are one hop apart. The worst come first. */
export const Regions = Type.Object({
  ...Range,
  minOutages: Type.Integer(),
  regions: Type.Array(
    Type.Object({
      /** The router at which most of the outages were. */
      center: NamedRouter,
      routers: Type.Array(NamedRouter),
      outages: Type.Integer(),
      links: Type.Array(LinkAvailability),
      /** Links among these routers that do not flap. */
      steadyLinks: Type.Integer(),
    }),
  ),
});
export type Regions = Static<typeof Regions>;

export const SinglePointsQuery = Type.Object({ ...ReportQuery, limit: Limit });

/**
 * GET /api/v1/reports/single-points: each router or link whose loss would cut routers off from every seed, in the mesh
 * as it is now. The range is that of `availability` and `outages`. Those that cut off most come first.
 */
export const SinglePoints = Type.Object({
  ...Range,
  points: Type.Array(
    Type.Object({
      kind: Type.Enum(['router', 'link']),
      /** The router, or the link's near and far end. */
      routers: Type.Array(NamedRouter),
      cutOffCount: Type.Integer(),
      /** The first 50 of them. */
      cutOff: Type.Array(RouterAddress),
      ...Availability,
    }),
  ),
});
export type SinglePoints = Static<typeof SinglePoints>;

export const ParameterChangesQuery = Type.Object({
  ...ReportQuery,
  router: Type.Optional(RouterAddress),
  /** The newest this many; 1,000 by default. */
  limit: Limit,
});

/** GET /api/v1/reports/parameter-changes, oldest first: what routers recorded, whoever or whatever made the change. */
export const ParameterChanges = Type.Object({
  ...Range,
  changes: Type.Array(
    Type.Object({
      at: Time,
      ...Named,
      /** As in POST /api/v1/changes. Durations are in milliseconds, and a truth value is 0 or 1. */
      parameter: Type.String(),
      /** Null for a parameter of the whole router. */
      ifIndex: Nullable(Type.Integer()),
      previous: Type.Number(),
      value: Type.Number(),
    }),
  ),
});
export type ParameterChanges = Static<typeof ParameterChanges>;

/** The reports. The first seven are the derived objects of section 9.8.2 of Herberg's thesis, in its order. */
import {
  Activity,
  ArrowLeftRight,
  Cpu,
  LandPlot,
  type LucideIcon,
  Percent,
  Radio,
  Scissors,
  Split,
  Users,
  Waypoints,
} from 'lucide-preact';
import type { Measure } from '../../../nms/http/api.ts';

export interface Report {
  id: string;
  title: string;
  icon: LucideIcon;
  question: string;
  /** How to read it. */
  reading: string;
}

/** One thing that a report counts. */
export interface Count {
  measure: Measure;
  /** Of its tab, and of its chart. */
  label: string;
  /** For one of them: "triggered HELLO". */
  noun: string;
  /** For messages, whose `measure` is the triggered ones. */
  schedule?: { message: 'hello' | 'tc'; periodic: Measure };
}

export interface StabilityReport extends Report {
  counts: readonly [Count, ...Count[]];
  /** Whose changes are counted, if they are told apart. */
  subject?: 'neighbor' | '2-hop neighbor';
  /** Only agents with REPORT-MIB can tell. */
  needsRecords?: boolean;
}

export const STABILITY_REPORTS: readonly StabilityReport[] = [
  {
    id: 'messages',
    title: 'HELLO and TC messages',
    icon: Radio,
    question: 'Do routers send more than their schedule asks?',
    reading:
      'HELLOs go to neighbors and TCs to the whole mesh. Periodic ones follow a timer. Triggered ones are sent because something changed, so a calm mesh has few.',
    counts: [
      {
        measure: 'triggered-hellos',
        label: 'HELLOs',
        noun: 'triggered HELLO',
        schedule: { message: 'hello', periodic: 'periodic-hellos' },
      },
      {
        measure: 'triggered-tcs',
        label: 'TCs',
        noun: 'triggered TC',
        schedule: { message: 'tc', periodic: 'periodic-tcs' },
      },
    ],
  },
  {
    id: 'neighbor-changes',
    title: 'Neighborhood changes',
    icon: Users,
    question: 'Where do neighbors keep changing?',
    reading:
      'A change is a neighbor that appears, disappears or becomes one-way. On fixed roofs there should be almost none, and a sudden rise points to a fault or to interference.',
    counts: [{ measure: 'neighbor-changes', label: 'Changes', noun: 'change' }],
  },
  {
    id: 'neighbors',
    title: 'Unstable neighbors',
    icon: Activity,
    question: 'Which neighbor comes and goes?',
    reading:
      'Each loss of a neighbor and each return counts once. If one neighbor has most of them, look at that link. If all have some, look at the router itself.',
    subject: 'neighbor',
    counts: [{ measure: 'neighbor-status', label: 'Losses and returns', noun: 'change' }],
  },
  {
    id: 'two-hop',
    title: 'Unstable 2-hop neighbors',
    icon: Waypoints,
    question: 'Which neighbor’s neighbor comes and goes?',
    reading:
      'A 2-hop neighbor is a neighbor’s neighbor. One that keeps coming and going shows a bad link one hop away, even between routers that have no agent.',
    subject: '2-hop neighbor',
    needsRecords: true,
    counts: [{ measure: 'two-hop-status', label: 'Losses and returns', noun: 'change' }],
  },
  {
    id: 'link-switches',
    title: 'Neighbors that switch links',
    icon: ArrowLeftRight,
    question: 'Does a neighbor hop between two radios?',
    reading:
      'A neighbor that is heard on two interfaces should stay on one. Many moves mean that the links are about equally good, or that the better one keeps failing.',
    subject: 'neighbor',
    needsRecords: true,
    counts: [{ measure: 'neighbor-link', label: 'Moves', noun: 'move' }],
  },
  {
    id: 'two-hop-switches',
    title: '2-hop neighbors that switch paths',
    icon: Split,
    question: 'Does the way to a nearby router keep changing?',
    reading:
      'A 2-hop neighbor should stay behind the same neighbor. Each move can make the whole mesh work out its routes again, so many of them are costly.',
    subject: '2-hop neighbor',
    needsRecords: true,
    counts: [{ measure: 'two-hop-via', label: 'Moves', noun: 'move' }],
  },
  {
    id: 'recalculations',
    title: 'Recalculations',
    icon: Cpu,
    question: 'How often are routes and relays worked out anew?',
    reading:
      'Routes are recalculated after a change anywhere in the mesh, and relays (MPRs) after one within two hops. Many MPR recalculations mean that the cause is near.',
    counts: [
      { measure: 'route-recalculations', label: 'Routes', noun: 'route recalculation' },
      { measure: 'mpr-recalculations', label: 'MPRs', noun: 'MPR recalculation' },
    ],
  },
];

export const AVAILABILITY: Report = {
  id: 'availability',
  title: 'Availability',
  icon: Percent,
  question: 'What was down, and for how long?',
  reading: 'The share of the time that each was up, the worst first. Time that nobody observed does not count.',
};

export const REGIONS: Report = {
  id: 'regions',
  title: 'Flapping regions',
  icon: LandPlot,
  question: 'Do links near each other fail together?',
  reading:
    'A region is two or more flapping links that touch or are one hop apart. They often share one cause, such as interference or a failing router, so start at the center.',
};

export const SINGLE_POINTS: Report = {
  id: 'single-points',
  title: 'Single points of failure',
  icon: Scissors,
  question: 'Which one loss would cut others off?',
  reading:
    'Each of these is the only way to some routers, as the mesh is now. A second link helps most where many depend on something that has had outages.',
};

import type { AlertKind, Severity } from '../http/api.ts';

interface Kind {
  readonly title: string;
  readonly severity: Severity;
  readonly advice: string;
  readonly clears: string;
}

const BY_SCORE = 'It clears when the flap score has fallen, by default 30 to 60 minutes after the last drop.';
const BY_QUIET = 'It clears when this has not been seen for 10 minutes.';

export const KINDS: Readonly<Record<AlertKind, Kind>> = {
  'neighbor-flapping': {
    title: 'Flapping link',
    severity: 'warning',
    advice: 'Check the antennas, the line of sight and the channel. A longer HELLO interval rides out short fades.',
    clears: BY_SCORE,
  },
  unreachable: {
    title: 'Unreachable',
    severity: 'critical',
    advice: 'Check the power and the radios on both sides of the cut. If no link is down, check the agent.',
    clears: 'It clears when every one of these routers answers again.',
  },
  'unstable-router': {
    title: 'Unstable router',
    severity: 'critical',
    advice: "Check its power supply and cable, its temperature, and its log for crashes and the radio driver's faults.",
    clears: BY_SCORE,
  },
  'access-refused': {
    title: 'Cannot be polled',
    severity: 'warning',
    advice: "There is no need to climb a roof. Compare the NMS's SNMP user and passphrases with the agent's.",
    clears: 'It clears when a poll of each of these routers succeeds.',
  },
  'messages-refused': {
    title: 'Routing messages refused',
    severity: 'critical',
    advice:
      "If the sender is yours, compare its keys and its clock with its neighbors'. If it is not, the protection is " +
      'keeping it out: find its owner, or silence this alert.',
    clears: 'It clears when nothing has been refused for 10 minutes.',
  },
  'duplicate-address': {
    title: 'Duplicate address',
    severity: 'critical',
    advice:
      'Give one of them another address, or switch it off. A copied memory card or file is the usual cause. Packets ' +
      'for that address reach whichever is nearer, so check which one you are logged in to.',
    clears: 'It clears a few minutes after only one router has the address.',
  },
  'link-switching': {
    title: 'Neighbor flapping between links',
    severity: 'warning',
    advice: 'The links are about equally good, or the better one keeps failing. Raise the hysteresis, or drop one.',
    clears: BY_QUIET,
  },
  'two-hop-switching': {
    title: '2-hop neighbor flapping between neighbors',
    severity: 'notice',
    advice: 'Two paths cost about the same and their metrics swing. Improve one of them, or fix its metric.',
    clears: BY_QUIET,
  },
  'frequency-change': {
    title: 'Frequency change',
    severity: 'notice',
    advice: 'Something near this router has changed. Look for a new source of interference, or a router half in range.',
    clears: 'It clears 10 minutes after the rate has fallen again or has become the new normal.',
  },
  'recalculation-storm': {
    title: 'Recalculation storm',
    severity: 'warning',
    advice: 'Look for swinging metrics, or an unstable link between routers without an agent.',
    clears: BY_QUIET,
  },
  'polling-stalled': {
    title: 'Polling has stalled',
    severity: 'critical',
    advice: "Other alerts are late or missing meanwhile. Check the NMS's log, disk and load.",
    clears: 'It clears when polls are recorded on time again.',
  },
};

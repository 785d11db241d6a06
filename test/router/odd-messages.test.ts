import { expect, it } from 'vitest';
import { HELLO, LINK_STATUS, LOCAL_IF, OTHER_NEIGHB, octetTlv, timeTlvs, wordTlv } from '../../agent/nhdp/tlvs.ts';
import { CONT_SEQ_NUM, GATEWAY, MPR, MPR_WILLING, NBR_ADDR_TYPE, TC } from '../../agent/olsrv2/tlvs.ts';
import type { RouterConfig } from '../../agent/router.ts';
import type { Message } from '../../agent/wire/message.ts';
import { randomBelow, seededRandom } from '../../core/random.ts';
import { VirtualClock } from '../../lab/virtual-clock.ts';
import { watchConstraints } from './constraints.ts';
import { entry, ip, metric, Node, range } from './harness.ts';

const FAMILIES = [
  { routable: '10.0.0.', linkLocal: '169.254.0.', ranges: ['10.0.0.7/31', '10.0.0.8/30', '10.9.9.9/16', '0.0.0.0/0'] },
  { routable: 'fd00::', linkLocal: 'fe80::', ranges: ['fd00::7/127', 'fd00::8/126', 'fd09::9/64', '::/0'] },
];

/** Messages and configurations from so few addresses that they collide in every way. */
function oddities(seed: number) {
  const random = seededRandom(seed, 'odd');
  const pick = <T>(...items: T[]) => items[randomBelow(random, items.length)] as T;
  const some = <T>(most: number, draw: () => T) => [...new Set(range(randomBelow(random, most + 1)).map(draw))];
  const { routable, linkLocal, ranges } = FAMILIES[seed % 2];
  const host = () => `${routable}${3 + randomBelow(random, 7)}`;
  const onLink = () => pick(host(), `${linkLocal}${2 + randomBelow(random, 3)}`);
  const any = () => (random() < 0.15 ? pick(...ranges) : host());
  const own = [`${routable}1`, `${routable}2`, `${linkLocal}1`];
  const addressLength = ip(host()).octets.length;
  const times = () => timeTlvs(pick(300, 2000, 6000, 20_000), pick(100, 2000));
  const metrics = () => (random() < 0.9 ? [metric(pick(1, 256, 1024))] : []);

  const hello = (source: string): Message => {
    const sending = random() < 0.85 ? [source, ...some(1, () => pick(onLink(), any()))] : [];
    const other = some(2, any).filter((one) => !sending.includes(one));
    const originator = random() < 0.85 ? pick(other[0], host(), pick(host(), own[0]))?.split('/')[0] : undefined;
    const listed = [...own.filter(() => random() < 0.8), ...some(3, any)];
    const roles = () =>
      random() < 0.7
        ? [octetTlv(LINK_STATUS, 1), octetTlv(MPR, randomBelow(random, 4))]
        : [pick(octetTlv(LINK_STATUS, pick(0, 2)), octetTlv(OTHER_NEIGHB, pick(0, 1)))];
    const shared = metrics();
    return {
      type: HELLO,
      addressLength,
      originator: originator ? ip(originator) : undefined,
      tlvs: [...times(), ...(random() < 0.9 ? [octetTlv(MPR_WILLING, pick(0x77, 0x77, 0, 0xf0, 0x0f))] : [])],
      addresses: [
        ...sending.map((one) => entry(one, octetTlv(LOCAL_IF, 0))),
        ...other.map((one) => entry(one, octetTlv(LOCAL_IF, 1))),
        ...listed
          .filter((one) => ![...sending, ...other, originator].includes(one))
          .map((one) => entry(one, ...roles(), ...(own.includes(one) ? shared : metrics()))),
      ],
    };
  };

  const tc = (): Message => ({
    type: TC,
    addressLength,
    originator: ip(host()),
    hopLimit: pick(1, 255),
    hopCount: pick(0, 255),
    sequenceNumber: randomBelow(random, 40),
    tlvs: [...times(), wordTlv(CONT_SEQ_NUM, pick(0, 0, 1), pick(1, 1, 2, 30_000, 60_000))],
    addresses: some(4, () => pick(any(), any(), pick(own[0], own[1]))).map((one) =>
      entry(
        one,
        pick(octetTlv(NBR_ADDR_TYPE, one.includes('/') ? 2 : pick(1, 2, 3)), octetTlv(GATEWAY, 2)),
        ...metrics(),
      ),
    ),
  });

  const iface = (index: number) => ({
    index,
    name: `wlan${index}`,
    addresses: [
      ...pick([own[index - 1]], [own[2]], [own[index - 1], own[2]]),
      ...(random() < 0.1 ? [onLink()] : []),
    ].map(ip),
    manet: random() < 0.95,
    olsrv2: random() < 0.85,
  });
  const changes: (() => Partial<RouterConfig>)[] = [
    () => ({ originators: [ip(pick(own[0], own[0], own[1], host()))] }),
    () => ({ interfaces: [1, 2].filter(() => random() < 0.9).map(iface) }),
    () => ({ attachedNetworks: some(1, any).map((one) => ({ network: ip(one).network, distance: 1, metric: 5 })) }),
    () => ({
      parameters: {
        router: { linkMetricType: pick(0, 0, 0, 0, 1), willRouting: pick(0, 7, 7), oHoldTimeMs: 3000 },
        allInterfaces: {
          lHoldTimeMs: pick(0, 1000, 6000),
          ...pick(
            {},
            {},
            { hystReject: 0.6, hystAccept: 0.7 },
            { hystReject: 0.3, hystAccept: 0.35, initialQuality: 0.28 },
          ),
        },
      },
    }),
  ];
  return { random, pick, onLink, hello, tc, changes };
}

it.each(range(12))('keeps its sets consistent in run %i of odd messages and changes', (seed) => {
  const { random, pick, onLink, hello, tc, changes } = oddities(seed);
  const clock = new VirtualClock();
  const at = clock.at.bind(clock);
  let timersFired = 0;
  clock.at = (timeMs, action) =>
    at(timeMs, () => {
      timersFired++;
      action();
    });
  const firesWithin = (durationMs: number) => {
    const before = timersFired;
    clock.runFor(durationMs);
    return timersFired > before;
  };
  const me = new Node(clock, {});
  const inspect = watchConstraints(me.router);
  for (const change of changes) me.router.configure(change());
  for (const step of range(400)) {
    const source = onLink();
    const arrival = { index: pick(1, 2), sequenceNumber: pick(undefined, step, step, 7) };
    const choice = random();
    if (choice < 0.55) me.hear(source, hello(source), arrival);
    else if (choice < 0.85) me.hear(source, tc(), arrival);
    else if (choice < 0.9) me.router.configure(pick(...changes)());
    else clock.runFor(pick(100, 1000, 5000));
    // The router is at rest once it has recalculated, with no timer just behind.
    while (firesWithin(21));
    expect([step, inspect(clock.now()).broken]).toEqual([step, []]);
  }
  if (seed % 4 < 2) clock.runFor(60_000);
  else me.router.stop();
  expect(inspect(clock.now())).toEqual({ broken: [], tupleCount: 0 });
  me.router.stop();
  expect(firesWithin(1e7)).toBe(false);
});

import { describe, expect, it } from 'vitest';
import { authenticationFailure, coldStart, snmpEnableAuthenTraps, snmpTrapOID, sysUpTime } from '../../mibs/snmpv2.ts';
import { NO_OCTETS } from '../../snmp/codec/pdu.ts';
import { SnmpEngine } from '../../snmp/engine/engine.ts';
import { newEngineId } from '../../snmp/engine/identity.ts';
import { Notifier, type NotifyTarget } from '../../snmp/notify/notifier.ts';
import { type ReceivedNotification, receiveNotifications } from '../../snmp/notify/receiver.ts';
import { View } from '../../snmp/tree/view.ts';
import { varbindOf } from '../../snmp/typed.ts';
import { localiseKeys } from '../../snmp/usm/keys.ts';
import { ADMIN, AGENT, at, ENGINE_ID, type Flight, high, low, newWorld } from './fixture.ts';
import { ask, type Forgery, forge, inspect } from './raw.ts';

const NMS = at(0, 162);

function setUp(target: Partial<NotifyTarget> = {}, from = AGENT) {
  const world = newWorld({ boots: 3 });
  const { network, clock, engine } = world;
  const receiver = new SnmpEngine({ id: newEngineId(), boots: 1, clock, users: [ADMIN] });
  const received: ReceivedNotification[] = [];
  receiveNotifications(receiver, (notification) => received.push(notification));
  receiver.listen(network.socket(NMS));
  const socket = network.socket(from);
  if (from === AGENT) engine.listen(socket);
  const targets = [{ endpoint: NMS, credentials: ADMIN, ...target }];
  const notifier = new Notifier({ engine, sockets: { ipv4: socket }, targets, upTimeTicks: () => 42 });
  const losses: string[] = [];
  notifier.losses.on((_to, cause) => losses.push(cause));
  const send = (value: number) => notifier.notify(coldStart.oid, [varbindOf(low, [0], value)]);
  const values = () => received.map(({ varbinds }) => varbinds[0]?.value.value);
  return { ...world, receiver, received, notifier, losses, send, values };
}

describe('traps', () => {
  const varbinds = [varbindOf(sysUpTime, [0], 1), varbindOf(snmpTrapOID, [0], coldStart.oid)];
  const trap = (forgery: Forgery): Flight => ({
    datagram: forge({ type: 'trap', reportable: false, varbinds, ...forgery }),
    from: AGENT,
    to: NMS,
  });

  it('carry the boots and time of their sender, which needs only its own keys', () => {
    const { network, clock, send, received } = setUp({ credentials: localiseKeys(ADMIN, ENGINE_ID) });
    clock.runFor(500_000);
    send(1);
    clock.runFor(100);
    expect(inspect((network.log[0] as Flight).datagram)).toMatchObject({ boots: 3, time: 500, reportable: false });
    const about = { from: AGENT, user: 'admin', engineId: ENGINE_ID, upTimeTicks: 42, trapOid: coldStart.oid };
    expect(received).toEqual([{ type: 'trap', ...about, varbinds: [varbindOf(low, [0], 1)] }]);
  });

  it('are heard once, however late or from wherever they are replayed', () => {
    const { network, clock, received } = setUp();
    const recorded = trap({ time: 1000 });
    for (let count = 0; count < 100; count++, clock.runFor(10_000)) network.deliver({ ...recorded, from: at(count) });
    expect(received).toHaveLength(1);
  });

  it("are judged by each engine's own clock", () => {
    const { network, received } = setUp();
    const other = newEngineId();
    const stamps = [
      { boots: 5, time: 900 },
      { boots: 5, time: 800 },
      { boots: 5, time: 700 },
      { boots: 4, time: 999 },
      { boots: 6 },
      { engineId: other },
    ];
    const heard = stamps.map((stamp) => {
      network.deliver(trap(stamp));
      return received.splice(0).length;
    });
    expect(heard).toEqual([1, 1, 0, 0, 1, 1]);
  });

  it.each<Forgery>([
    { level: 'noAuthNoPriv', userName: NO_OCTETS },
    { level: 'noAuthNoPriv' },
    { level: 'authNoPriv', boots: 1 },
    { credentials: { ...ADMIN, authPassphrase: 'not the one' } },
    { credentials: localiseKeys(ADMIN, newEngineId()) },
    { type: 'inform', boots: 1 },
    { varbinds: varbinds.toReversed(), boots: 1 },
  ])('are dropped in silence when they are not right, and spoil nothing (%#)', (forgery) => {
    const { network, received } = setUp();
    expect(network.deliver(trap({ boots: 99, ...forgery }))).toEqual([]);
    expect(received).toEqual([]);
    network.deliver(trap({}));
    expect(received).toHaveLength(1);
  });

  it("keep to the target's view", () => {
    const { clock, notifier, send, values } = setUp({ view: new View([[1]], [high.oid]) });
    notifier.notify(coldStart.oid, [varbindOf(high, [0], 1)]);
    send(2);
    clock.runFor(100);
    expect(values()).toEqual([2]);
  });

  it('tell of failed authentication only when enabled, and at a bounded rate', () => {
    const { network, clock, received } = setUp();
    const guessFor15s = () => {
      const datagram = forge({ credentials: { ...ADMIN, authPassphrase: 'not the one' } });
      for (let count = 0; count < 150; count++, clock.runFor(100))
        network.deliver({ datagram, from: at(9), to: AGENT });
    };
    guessFor15s();
    ask(network, { type: 'set', boots: 3, varbinds: [varbindOf(snmpEnableAuthenTraps, [0], 'enabled')] });
    guessFor15s();
    expect(received.map(({ trapOid }) => trapOid)).toEqual([authenticationFailure.oid, authenticationFailure.oid]);
  });
});

describe('informs', () => {
  it.each([AGENT, at(1, 50_000)])(
    'arrive once and in order from port $port, when every third datagram is lost',
    (from) => {
      const { network, clock, send, values, losses, received } = setUp({ type: 'inform' }, from);
      network.drops = () => network.log.length % 3 === 0 || network.log.length === 7;
      for (const value of [1, 2, 3, 4, 5]) send(value);
      clock.runFor(600_000);
      expect([values(), losses]).toEqual([[1, 2, 3, 4, 5], []]);
      expect(received[0]).toMatchObject({ type: 'inform', engineId: ENGINE_ID });
    },
  );

  it('are told apart by the engine that sends them, wherever a retransmission comes from', () => {
    const { network, receiver, received } = setUp();
    const varbinds = [varbindOf(sysUpTime, [0], 1), varbindOf(snmpTrapOID, [0], coldStart.oid)];
    const inform = { type: 'inform', engineId: receiver.id, requestId: 123_456_789, varbinds } as const;
    const other = newEngineId();
    [ENGINE_ID, other, ENGINE_ID].forEach((contextEngineId, port) => {
      const datagram = forge({ ...inform, contextEngineId });
      expect(network.deliver({ datagram, from: at(1, 4000 + port), to: NMS })).toHaveLength(1);
    });
    expect(received.map(({ engineId }) => engineId)).toEqual([ENGINE_ID, other]);
  });

  it('come again if the listener failed', () => {
    const { clock, receiver, send } = setUp({ type: 'inform' });
    let calls = 0;
    receiveNotifications(receiver, () => {
      if (++calls === 1) throw new Error('disk full');
    });
    send(1);
    clock.runFor(60_000);
    expect(calls).toBe(2);
  });

  it('wait in a bounded queue during an outage, and each loss is told', () => {
    const { network, clock, send, values, losses } = setUp({ type: 'inform' });
    network.drops = () => clock.now() < 31_000;
    for (let value = 1; value <= 100; value++) send(value);
    clock.runFor(60_000);
    expect(values()).toEqual(Array.from({ length: 64 }, (_, count) => 37 + count));
    expect(losses).toHaveLength(36);
    expect(losses.at(-1)).toBe('10.0.0.0:162 did not answer inform (6 tries of 5000 ms)');
  });

  it('stop when the notifier is closed', () => {
    const { network, clock, send, notifier, losses } = setUp({ type: 'inform' });
    network.drops = () => true;
    send(1);
    send(2);
    notifier.close();
    send(3);
    clock.runFor(60_000);
    expect([network.log.length, losses.length]).toEqual([1, 2]);
  });
});

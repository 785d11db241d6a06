import { describe, expect, it } from 'vitest';
import { collectionOn } from '../../cli/study/collection.ts';
import { octetsSent } from '../../lab/airtime.ts';
import { Field, HOME, RANGE_M } from '../../lab/study/field.ts';
import { QUESTION } from '../../lab/study/manager.ts';
import { startRun } from '../../lab/study/run.ts';
import { Settling } from '../../lab/study/settling.ts';
import { sampleMessages, THESIS_ENGINE_ID_OCTETS } from '../../lab/study/sizes.ts';
import { sum } from '../../lab/study/statistics.ts';
import { informsTo, VARIANTS } from '../../lab/study/variants.ts';
import { nhdpNHoldTime } from '../../mibs/nhdp/index.ts';
import { decodeMessage } from '../../snmp/codec/message.ts';
import { encodeScopedPdu, NO_OCTETS } from '../../snmp/codec/pdu.ts';
import { encodeVarbinds } from '../../snmp/codec/varbinds.ts';
import { UsmUser } from '../../snmp/usm/user.ts';
import { NULL } from '../../snmp/value.ts';
import { describeWith } from '../support/needs.ts';
import { dissect } from '../support/pcap.ts';

/** The hops from the manager to each router that it can reach, from their places alone. */
function hopsIn(layout) {
  const places = new Field(layout).placesAt(0);
  const hops = new Map([[places[0], 0]]);
  for (const [from, count] of hops) {
    const near = places.filter((to) => !hops.has(to) && Math.hypot(from.x - to.x, from.y - to.y) <= RANGE_M);
    for (const to of near) hops.set(to, count + 1);
  }
  return [...hops.values()].slice(1);
}

async function run(options, hasNms = false) {
  const { clock, mesh, findings } = startRun({ ...options, notify: hasNms ? informsTo(HOME) : [] });
  const settling = new Settling(clock);
  const collection = hasNms ? await collectionOn(mesh, settling, true) : undefined;
  collection?.nms.start();
  await settling.runUntil(options.durationMs);
  const airtime = collection?.takeAirtime();
  await collection?.stop();
  return { ...(await findings), airtime, unicastOctets: octetsSent(mesh, 'unicast') };
}

describe('a run', () => {
  it('reaches just the connected routers of a still field, by the shortest paths', async () => {
    const layout = { routers: 10, speed: 0, seed: 2 };
    const hops = hopsIn(layout);
    expect([hops.length < 9, Math.max(...hops) > 1]).toEqual([true, true]);
    const { tallies } = await run({ ...layout, durationMs: 59_000 });
    for (const { variant, request, response, discoveryOctets } of sampleMessages()) {
      const probes = discoveryOctets > 0 ? 2 : 0;
      expect(tallies[variant.id]).toMatchObject({
        requests: 2 * 9,
        answered: 2 * hops.length,
        hops: 2 * sum(hops),
        messages: (4 + probes) * hops.length,
        octets: sum(hops) * (2 * (request.length + response.length) + discoveryOctets + 28 * (4 + probes)),
      });
    }
  });

  it('gives each manager on a shared, moving mesh what it would find alone', async () => {
    const options = { routers: 6, speed: 15, seed: 2, durationMs: 40_000 };
    const { tallies, olsrOctets, airtime, unicastOctets } = await run(options, true);
    expect(tallies.v2c.answered).toBeGreaterThan(0);
    expect(Object.values(airtime)).not.toContain(0);
    expect(unicastOctets).toBe(sum([...Object.values(tallies).map(({ octets }) => octets), ...Object.values(airtime)]));
    for (const variant of [VARIANTS[0], VARIANTS.at(-1)]) {
      const alone = await run({ ...options, variants: [variant] });
      expect([alone.olsrOctets, alone.tallies[variant.id]]).toEqual([olsrOctets, tallies[variant.id]]);
    }
    expect((await run({ ...options, variants: [] }, true)).airtime).toEqual(airtime);
    // The page draws one line for all of SNMPv3.
    expect(new Set(VARIANTS.slice(1).map(({ id }) => JSON.stringify({ ...tallies[id], octets: 0 }))).size).toBe(1);
  });
});

describe('table 9.2', () => {
  it('differs from our requests by what is explained', () => {
    const samples = sampleMessages().slice(1);
    const explained = samples.map(({ thesis, differences }) => thesis.messageOctets + sum(Object.values(differences)));
    expect(explained).toEqual(samples.map(({ request }) => request.length));
  });

  it('comes out of the fields that are inferred for it', () => {
    const engineId = new Uint8Array(THESIS_ENGINE_ID_OCTETS);
    const list = encodeVarbinds([{ oid: [...nhdpNHoldTime.oid, 1], value: NULL }]);
    const scoped = {
      contextEngineId: engineId,
      contextName: NO_OCTETS,
      pdu: { ...QUESTION, requestId: 2 ** 30, list },
    };
    expect(encodeScopedPdu(scoped).length).toBe(48);
    for (const { variant, request, thesis } of sampleMessages().slice(1, -1)) {
      const keys = new UsmUser({ ...variant.credentials, user: 'u'.repeat(thesis.userNameOctets) }, engineId);
      const message = keys.seal({ ...decodeMessage(request), engineId, userName: keys.name }, scoped);
      const afterVersion = message.length - (message[1] < 0x80 ? 5 : 6);
      expect([message.length + 32, afterVersion]).toEqual([thesis.frameOctets, thesis.messageOctets]);
    }
  });
});

describeWith({ programs: ['tshark'] }, 'tshark', () => {
  it("reads each variant's request at its level", () => {
    const packets = sampleMessages().map(({ request }) => ({ timeMs: 0, source: HOME, port: 161, payload: request }));
    const fields = ['udp.length', 'snmp.msgFlags', 'snmp.name', 'snmp.msgAuthenticationParameters', '_ws.malformed'];
    const rows = dissect(packets, fields).map(([length, flags, name, [digest = ''], faults]) => {
      return [Number(length) - 8, `${flags}`, `${name}`, /^[\da-f]+$/.test(digest) ? digest.length / 2 : 0, ...faults];
    });
    const oid = '1.3.6.1.2.1.213.1.1.2';
    expect(rows).toEqual([
      [45, '', oid, 0],
      [109, '04', oid, 0],
      [121, '05', oid, 12],
      [132, '07', '', 12],
      [144, '07', '', 24],
    ]);
  });
});

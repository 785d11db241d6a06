import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../core/errors.ts';
import { toNetworkGraph } from './formats/netjson.ts';
import { components } from './graph.ts';
import { parseTopology } from './read.ts';
import { MAX_LINKS, MAX_ROUTERS } from './topology.ts';

const read = (document) => parseTopology(JSON.stringify(document), 'file');
const linksOf = (document) => read(document).topology.links.map((link) => Object.values(link));
const addressesOf = (document) => read(document).topology.nodes.map((node) => String(node.address));

function graph(ids, links = [], metric = 'ETX') {
  return {
    type: 'NetworkGraph',
    metric,
    nodes: ids.map((id) => (typeof id === 'object' ? id : { id })),
    links: links.map(([source, target, cost = 1, properties]) => ({ source, target, cost, properties })),
  };
}

describe('loss', () => {
  it.each([
    ['ETX', 1, 0],
    ['etx_ff', '4', 0.5],
    ['ETX', 4096, 0.984375],
    ['TQ', 0.75, 0.25],
    ['ff_dat_metric', 39, 0],
    ['ff_dat_metric', 2 * 2_105_088, 0.5],
    ['ff_dat_metric', 0xffffffff, 1],
  ])('of %s %s is %d each way', (metric, cost, loss) => {
    expect(linksOf(graph(['a', 'b'], [['a', 'b', cost]], metric))).toEqual([['a', 'b', loss, loss]]);
  });

  it('is not guessed from an unknown metric', () => {
    const { topology, warnings } = read(graph(['a', 'b'], [['a', 'b', 96]], 'babel'));
    expect(topology.links[0].lossAToB).toBe(0);
    expect(warnings).toEqual(['costs in the metric "babel" do not tell the loss, so these links get none: links[0]']);
  });

  it('is not silently taken for none when a cost is missing', () => {
    expect(read(graph(['a', 'b'], [['a', 'b', null]])).warnings).toEqual([
      'costs that are missing do not tell the loss, so these links get none: links[0]',
    ]);
  });

  it("follows olsrd's LQ inwards and NLQ outwards, and believes the receiver", () => {
    const fromA = { lastHopIP: 'a', destinationIP: 'b', linkQuality: '0.9', neighborLinkQuality: 0.5 };
    const fromB = { lastHopIP: 'b', destinationIP: 'a', linkQuality: 0.6, neighborLinkQuality: 0.8 };
    expect(linksOf({ topology: [fromA] })).toEqual([['a', 'b', 0.5, 0.1]]);
    expect(linksOf({ topology: [fromA, fromB] })).toEqual([['a', 'b', 0.4, 0.1]]);
    expect(read({ topology: [fromA, fromB] }).warnings).toEqual([]);
  });

  it.each([4, 4096])("falls back on olsrd's cost %i", (tcEdgeCost) => {
    expect(linksOf({ topology: [{ lastHopIP: 'a', destinationIP: 'b', tcEdgeCost }] })).toEqual([['a', 'b', 0.5, 0.5]]);
  });

  it("reads netdiff's LQ and NLQ", () => {
    const properties = { link_quality: 0.9, neighbor_link_quality: 0.5 };
    expect(linksOf(graph(['a', 'b'], [['a', 'b', 2.2, properties]]))).toEqual([['a', 'b', 0.5, 0.1]]);
  });

  it("follows each end's TQ outwards", () => {
    expect(linksOf({ links: [{ source: 1, target: '2', source_tq: 0.25, target_tq: 1 }] })).toEqual([
      ['1', '2', 0.75, 0],
    ]);
  });
});

it('keeps names and coordinates, and drops only what is no position', () => {
  const { topology, warnings } = read({
    nodes: [
      { node_id: 'a', hostname: '<b>Süd</b>', location: { latitude: 51.3, longitude: '12.4' } },
      { node_id: 'b', hostname: null, location: { latitude: 0, longitude: 0 } },
      { node_id: 'c', hostname: ' ', location: { latitude: 51, longitude: 400 } },
    ],
    links: [],
  });
  expect(topology.nodes.map(({ name, location }) => [name, location])).toEqual([
    ['<b>Süd</b>', { latitude: 51.3, longitude: 12.4 }],
    ['b', undefined],
    ['c', undefined],
  ]);
  expect(warnings).toEqual(['coordinates that are not degrees are left out: nodes[2].location.longitude']);
});

it('mends loops, parallel links, dangling ends and repeated nodes, with one line for each kind', () => {
  const loops = Array(1000).fill(['a', 'a']);
  const document = graph(['a', 'b', 'a'], [['a', 'b', 4], ['b', 'a', 1], ['a', 'b', 9], ['b', 'x\n'], ...loops]);
  expect(linksOf(document)).toEqual([
    ['b', 'a', 0, 0],
    ['b', 'x\n', 0, 0],
  ]);
  expect(read(document).warnings).toEqual([
    'nodes listed again are left out: "a"',
    'parallel links are merged, keeping the best: "b"–"a", "a"–"b"',
    'dangling link ends, not listed as nodes, are added as routers: "x\\n"',
    'self-loops are left out: "a", "a", "a" and 997 more',
  ]);
});

describe('addresses', () => {
  it('are the ids where possible, and an assigned one never takes an id', () => {
    const ids = ['roof', '10.0.0.1', '172.19.143.0', '127.0.0.1', '10.9.0.0/16', 'FD00::7'];
    expect(addressesOf(graph(ids)).join(' ')).toBe('10.0.0.2 10.0.0.1 172.19.143.0 10.0.0.3 10.0.0.4 fd00::7');
  });

  it('take the commonest family of their component', () => {
    const document = graph(
      ['10.1.1.1', 'fd00::1', 'fd00:0::1'],
      [
        ['10.1.1.1', 'fd00::1'],
        ['fd00::1', 'fd00:0::1'],
      ],
    );
    expect(addressesOf(document)).toEqual(['fd00::2', 'fd00::1', 'fd00::3']);
    expect(read(document).warnings[0]).toContain('"10.1.1.1" is fd00::2, "fd00:0::1" is fd00::3');
  });
});

describe('a file that cannot be read', () => {
  it.each([
    [' \n', 'is empty'],
    ['{\n  "nodes": [1,\n  ]\n}', 'line 3, column 3: not valid JSON: expected a value'],
    ['{"nodes": [{"id": "a', 'line 1, column 19: not valid JSON: the file ends too early'],
    ['{"nodes": [\n', 'line 1, column 12: not valid JSON: the file ends too early'],
    ['{"cost": NaN}', 'line 1, column 10: not valid JSON: unexpected "NaN"'],
    ['// mesh\n{}', 'line 1, column 1: not valid JSON: JSON has no comments'],
    ['['.repeat(100_000), 'nested too deeply'],
    ['<!doctype html>', 'is HTML or XML'],
    ['[]', 'top level: expected an object that holds a topology, found a list'],
    ['{"type": "NetworkRoutes"}', 'found the type "NetworkRoutes"; the known formats are'],
    ['{"links": [{"localIP": "10.0.0.1"}]}', 'ask olsrd for /topology'],
    ['{"type": "NetworkCollection", "collection": []}', 'collection: holds no NetworkGraph'],
    ['{"type": "NetworkGraph", "nodes": []}', 'links: expected a list, found nothing'],
    ['{"nodes": [{"id": 12345678901234567890}], "links": []}', 'nodes[0].id: expected an id'],
    ['{"links": [{"source": 1, "target": 2, "source_tq": 255}]}', 'links[0].source_tq: expected a number from 0 to 1'],
    [JSON.stringify(graph([])), 'has no routers'],
    [JSON.stringify(graph(['a'], [['a', 'b', '1,5']])), 'links[0].cost: expected a number of 0 or more, found "1,5"'],
  ])('names cause and place %#', (text, message) => {
    expect(() => parseTopology(text, 'file')).toThrow(message);
  });

  it('is refused just above the limits', () => {
    const ids = (length) => Array.from({ length }, (_, index) => index);
    const pairs = ids(MAX_LINKS + 1).map((index) => [index % 250, 250 + Math.floor(index / 250)]);
    expect(read(graph(ids(MAX_ROUTERS))).topology.nodes).toHaveLength(MAX_ROUTERS);
    expect(() => read(graph(ids(MAX_ROUTERS + 1)))).toThrow('more routers than the limit of 5000');
    expect(() => read(graph(ids(500), pairs))).toThrow('more links than the limit of 50000');
  });
});

describe('any graph', () => {
  const id = fc.constantFrom(1, '1', 'a', '__proto__', '10.0.0.1', '10.0.0.2', '::1', 'fd00::1', 'FD00::1', 'fd00::2');
  const link = fc.tuple(id, id, fc.double({ min: 0, max: 5000, noNaN: true }));
  const graphs = fc.tuple(fc.array(id, { minLength: 1 }), fc.array(link)).map(([ids, links]) => graph(ids, links));

  it('gets sound addresses, and reads back the same', () => {
    const holds = (document) => {
      const { topology } = read(document);
      const addresses = topology.nodes.map((node) => node.address);
      expect(new Set(addresses).size).toBe(addresses.length);
      expect(addresses.every((address) => address.isHost && address.isRoutable)).toBe(true);
      for (const nodes of components(topology)) expect(new Set(nodes.map((n) => n.address.family)).size).toBe(1);
      expect(read(toNetworkGraph(topology)).topology).toEqual(topology);
    };
    fc.assert(fc.property(graphs, holds), { seed: 1, numRuns: 300 });
  });

  it('with any part replaced, is read or refused in one line', () => {
    const slots = (value) =>
      Object.entries(value ?? {}).flatMap(([key, child]) => [
        [value, key],
        ...(typeof child === 'object' ? slots(child) : []),
      ]);
    const holds = (document, place, junk) => {
      const all = slots(document);
      const [parent, key] = all[place % all.length];
      parent[key] = junk;
      try {
        expect(read(document).topology.links.every((one) => one.lossAToB >= 0 && one.lossAToB <= 1)).toBe(true);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        expect(error.message).not.toContain('\n');
      }
    };
    fc.assert(fc.property(graphs, fc.nat(), fc.jsonValue({ maxDepth: 2 }), holds), { seed: 2, numRuns: 500 });
  });
});

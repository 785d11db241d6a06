import { expect, it } from 'vitest';
import { compressMetric, expandMetric, metricTlvs, readMetrics, representableMetric } from './tlvs.ts';

it('gives each of the 4,096 codes the value of RFC 7181 §6.2, and rounds up to the next', () => {
  for (let code = 0, below = 0; code < 4096; code++) {
    const value = (257 + (code % 256)) * 2 ** Math.floor(code / 256) - 256;
    expect([expandMetric(code), compressMetric(value), compressMetric(below + 1)]).toEqual([value, code, code]);
    below = value;
  }
  expect([0, 1e9, Infinity, Number.NaN].map(representableMetric)).toEqual([1, 16_776_960, 16_776_960, 16_776_960]);
});

it('shares one TLV among the kinds that have one value, and reads only its own kind of metric', () => {
  const metrics = { linkIn: 39, linkOut: 2_105_088, neighborIn: 39, neighborOut: Infinity };
  const tlvs = metricTlvs(metrics, 0);
  expect(tlvs.map(({ value }) => Buffer.from(value).toString('hex'))).toEqual(['a026', '4d00']);
  expect(readMetrics([...tlvs, ...metricTlvs({ linkIn: 5 }, 224)], 0)).toEqual(metrics);
});

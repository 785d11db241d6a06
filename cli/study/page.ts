/** The study as one page that needs no script and no other file. */
import { RANGE_M, SIDE_M } from '../../lab/study/field.ts';
import { ROUND_MS, TIMEOUT_MS } from '../../lab/study/manager.ts';
import { sampleMessages } from '../../lab/study/sizes.ts';
import { chartOf, highestOf, type Line, legendOf } from './chart.ts';
import { escapeHtml, formatEstimate, formatNumber, table } from './html.ts';
import { across, COLLECTION, collection, type Measure, polling } from './measures.ts';
import { type Phase, type Plan, PURPOSES, type Run } from './results.ts';
import { STYLE } from './style.ts';
import { NMS_TOPICS, POLLING_TOPICS, type Topic, USUAL_ID } from './topics.ts';

const TITLE = 'What SNMP costs an OLSRv2 mesh';

export function pageOf(plan: Plan, runs: readonly Run[]): string {
  const charted = (topics: readonly Topic[]): string[] => topics.map((topic) => topicSection(topic, plan, runs));
  const parts = [
    introduction(plan),
    facts(plan, runs),
    ...charted(POLLING_TOPICS),
    ...(plan.nms ? [...charted(NMS_TOPICS), breakdownSection(plan, runs)] : []),
    sizeSection(),
    LIMITS,
  ];
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,"><title>${TITLE}</title><style>${STYLE}</style></head>
<body><main>${parts.join('\n')}</main></body></html>
`;
}

const motionOf = (speed: number): string => (speed === 0 ? 'Standing still' : `Random walk at ${speed} m/s`);
const largestOf = ({ routers }: Plan): number => routers.at(-1) as number;

function introduction({ routers, speeds, seeds, durationMs, nms }: Plan): string {
  const options = `--routers ${routers} --speeds ${speeds} --seeds ${seeds.length} --first-seed ${seeds[0]}`;
  const spread =
    seeds.length > 1
      ? `A mark is the mean of ${seeds.length} meshes, and its whisker or ± the 95% confidence interval of that mean. All
        variants ran on the same meshes, so the whiskers show how meshes differ, not how uncertain a gap between lines is.`
      : 'Each mark is a single mesh, so there are no confidence intervals.';
  return `<header><h1>${TITLE}</h1>
<p>This repeats §9.9 of Ulrich Herberg's thesis with Meshwarden's routers and agents on a simulated medium. The routers
are scattered over a square of ${formatNumber(SIDE_M)} m and reach ${RANGE_M} m. For ${durationMs / 1000} s, a manager in the
centre asks each for N_HOLD_TIME every ${ROUND_MS / 1000} s, and waits up to ${TIMEOUT_MS} ms.</p>
<p>${spread} Traffic is counted on every hop, with retries and with IPv4 and UDP headers.</p>
<p><code>meshwarden study ${options} --duration ${durationMs / 1000}s${nms ? '' : ' --no-nms'}</code></p></header>`;
}

function facts(plan: Plan, runs: readonly Run[]): string {
  const routers = largestOf(plan);
  const fact = (speed: number, subject: string, measure: Measure): string => {
    const found = across(runs, speed, routers, measure);
    if (!found) return '';
    const margin = found.margin === undefined ? '' : ` <small>± ${formatNumber(found.margin)}</small>`;
    const what = `${subject}, ${motionOf(speed).toLowerCase()}`;
    return `<div><dt>${what}</dt><dd>${formatNumber(found.mean)}%${margin}</dd></div>`;
  };
  const all = [
    ...plan.speeds.map((speed) =>
      fact(speed, "The thesis's manager with authPriv", polling(USUAL_ID, 'percentOfOlsr')),
    ),
    ...plan.speeds.map((speed) =>
      fact(speed, 'The NMS with informs', collection('steady', true, COLLECTION.percentOfOlsr)),
    ),
  ];
  return `<h2>Against OLSRv2's own traffic, at ${routers} routers</h2><dl class="facts">${all.join('')}</dl>`;
}

function topicSection(topic: Topic, { speeds, routers: sizes }: Plan, runs: readonly Run[]): string {
  const { title, reading, unit, series, target } = topic;
  const linesAt = (speed: number): Line[] =>
    series.map(({ label, look, measure }) => ({
      label,
      look,
      points: sizes.map((size) => across(runs, speed, size, measure)),
    }));
  const figures = speeds.map((speed) => {
    const fitted = highestOf((topic.top === 'own' ? [speed] : speeds).flatMap(linesAt));
    const top = typeof topic.top === 'number' ? topic.top : Math.max(fitted, target ?? 0);
    const chart = chartOf({ title: `${title}: ${motionOf(speed)}`, unit, sizes, lines: linesAt(speed), top, target });
    return `<figure><figcaption>${motionOf(speed)}</figcaption>${chart}</figure>`;
  });
  const rows = speeds.flatMap((speed) =>
    linesAt(speed).map(({ label, points }) => [`${motionOf(speed)}: ${label}`, ...points.map(formatEstimate)]),
  );
  return `<section><h2>${escapeHtml(title)}</h2><p>${escapeHtml(reading)}</p>${legendOf(series)}
<div class="charts">${figures.join('\n')}</div>
<details><summary>The figures</summary>${table(title, [unit, ...sizes.map((size) => `${size} routers`)], rows)}</details></section>`;
}

function breakdownSection(plan: Plan, runs: readonly Run[]): string {
  const routers = largestOf(plan);
  const parts = [
    COLLECTION.octets,
    ...PURPOSES.map((purpose) => (phase: Phase) => phase.airtime[purpose]),
    (phase: Phase) => phase.refreshOctets,
  ];
  const rows = (['steady', 'discovery'] as const).flatMap((name) =>
    plan.speeds.flatMap((speed) =>
      [true, false].map((informs) => [
        `${name === 'steady' ? 'Steady' : 'Discovery'}, ${speed} m/s, ${informs ? 'with' : 'without'} informs`,
        ...parts.map((part) => {
          const share = collection(name, informs, (phase) => (100 * part(phase)) / phase.olsrOctets);
          return formatNumber(across(runs, speed, routers, share)?.mean ?? 0, 1);
        }),
      ]),
    ),
  );
  const heads = ["% of OLSRv2's traffic", 'All', 'Records', 'Tables', 'Informs', 'Engine ids', 'Refresh'];
  return `<section><h2>Where the NMS's octets go, at ${routers} routers</h2>
<p>Records are the pages of REPORT-MIB. Tables are walked when the records show a change. All of them are also read
again every few hours: that refresh is an estimate, made by spreading discovery's tables over that time.</p>
${table("The NMS's octets by purpose", heads, rows)}</section>`;
}

function sizeSection(): string {
  const samples = sampleMessages();
  const signed = (octets: number): string => (octets > 0 ? `+${octets}` : `${octets}`.replace('-', '−'));
  const rows = samples.map(({ variant, request, response, discoveryOctets, thesis, differences }) => [
    variant.label,
    request.length,
    thesis?.messageOctets ?? '–',
    ...(['framing', 'engineId', 'oid', 'userName', 'digest'] as const).map((key) =>
      differences ? signed(differences[key]) : '–',
    ),
    response.length,
    discoveryOctets,
  ]);
  const heads = ['Octets', 'Our request', 'Table 9.2', 'Framing', 'Engine id', 'OID', 'User name', 'Digest'];
  return `<section><h2>Message sizes beside the thesis's</h2>
<p>Table 9.2 and the five differences add up to our request. The thesis gives no octets, so its fields are inferred:
these are values with which all its sizes come out.</p>
${table('Message sizes', [...heads, 'Our response', 'Engine discovery'], rows)}
<ul><li><b>Framing.</b> The table leaves out the outer header and the version: 5 octets, or 6 in a message above 129.</li>
<li><b>Engine id.</b> Ours has 13 octets instead of 9, and a message holds it twice.</li>
<li><b>OID.</b> It used a draft of NHDP-MIB. Its PDU leaves 11 octets for the OID, and the RFC's takes 10.</li>
<li><b>User name.</b> Ours have 3 octets. Its sizes fit users who are named after the variants, such as SHAAES128.</li>
<li><b>Digest.</b> SHA-256 sends 24 octets, and SHA-1 sends 12. The thesis also tested DES, which we do not offer.</li></ul></section>`;
}

const LIMITS = `<section><h2>What the lab's medium leaves out</h2>
<ul><li><b>Collisions, queues and back-off.</b> The thesis's 802.11b lost about 12% of its frames to collisions at 50
routers. Here none is lost, and no load slows anything, so delivery and delay are better than on the air.</li>
<li><b>Bit rates, preambles, link-layer headers and acknowledgements.</b> Airtime here means octets. A real radio sends
OLSRv2's broadcasts at its slowest rate and SNMP faster, but pays more for each small frame.</li>
<li><b>Fading, obstacles and interference.</b> A link is perfect up to ${RANGE_M} m and dead beyond. Its metric never
changes, whereas measured metrics make more records and more readings of tables.</li>
<li><b>Feedback from the link layer, and ARP.</b> A router finds a link broken only by missing HELLOs. Until then it
sends each frame for that link 7 times.</li>
<li><b>Processing time and users' traffic.</b> Signing and encrypting take no time.</li></ul></section>`;

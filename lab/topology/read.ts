import { basename } from 'node:path';
import { InputError } from '../../core/errors.ts';
import { quote, readTextFile } from '../../core/text.ts';
import { Draft } from './draft.ts';
import { readMeshnetLab, readMeshviewer } from './formats/freifunk.ts';
import { readJsoninfo } from './formats/jsoninfo.ts';
import { readNetworkCollection, readNetworkGraph } from './formats/netjson.ts';
import { type Json, parseJson } from './json.ts';
import type { Topology } from './topology.ts';

const MAX_FILE_BYTES = 32 * 2 ** 20;

export interface ImportedTopology {
  topology: Topology;
  /** One line per kind of fault that was mended. */
  warnings: string[];
}

/** Detects the format by content. A fault is an InputError of one line: the path, the place and the cause. */
export function readTopologyFile(path: string): ImportedTopology {
  const text = readTextFile(path, { maxBytes: MAX_FILE_BYTES });
  try {
    return parseTopology(text, basename(path).replace(/\.json$/i, ''));
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  }
}

/** `label` names the mesh if the text does not. */
export function parseTopology(text: string, label: string): ImportedTopology {
  const draft = new Draft(label);
  readAnyFormat(parseJson(text), draft);
  return { topology: draft.finish(), warnings: draft.warnings.lines() };
}

function readAnyFormat(document: Json, draft: Draft): void {
  if (!document.isObject) throw document.unexpected('an object that holds a topology');
  const type = document.get('type').text();
  const savedAnswer = document.get('telnet').members().find(isCollection);

  if (isCollection(document)) readNetworkCollection(document, draft);
  else if (savedAnswer) readNetworkCollection(savedAnswer, draft);
  else if (type === 'NetworkGraph') readNetworkGraph(document, draft);
  else if (document.get('topology').isPresent) readJsoninfo(document, draft);
  else if (anyHas(document.get('nodes'), 'node_id')) readMeshviewer(document, draft);
  else if (anyHas(document.get('links'), 'cost')) readNetworkGraph(document, draft);
  else if (anyHas(document.get('links'), 'localIP')) {
    throw new InputError('top level: this jsoninfo answer has no "topology"; ask olsrd for /topology or /all');
  } else if (document.get('links').isPresent) readMeshnetLab(document, draft);
  else {
    throw new InputError(
      `top level: found ${type ? `the type ${quote(type)}` : 'no "links" or "topology"'}; the known formats are ` +
        'NetJSON NetworkGraph and NetworkCollection, olsrd jsoninfo, meshviewer.json and meshnet-lab',
    );
  }
}

function isCollection(document: Json): boolean {
  return document.get('type').value === 'NetworkCollection';
}

function anyHas({ value }: Json, key: string): boolean {
  return Array.isArray(value) && value.some((item) => item?.[key] !== undefined);
}

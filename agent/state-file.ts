/** The agent's state as one JSON file for each part. */
import { createHash } from 'node:crypto';
import { closeSync, existsSync, fsyncSync, mkdirSync, openSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError, messageOf } from '../core/errors.ts';
import { readTextFile } from '../core/text.ts';
import type { AgentState, StateStore } from './state.ts';

const FORMAT = 1;

const COST_OF_DELETING: Readonly<Record<keyof AgentState, string>> = {
  identity: 'to start with a new SNMP engine id',
  settings: 'to give up what was set over SNMP',
};

/** Its functions throw an InputError that names the file and the cause. */
export function fileStore(folder: string): StateStore {
  const pathOf = (part: keyof AgentState): string => join(folder, `${part}.json`);
  return {
    load(part) {
      const path = pathOf(part);
      return existsSync(path) ? (readState(path, part) as AgentState[typeof part]) : undefined;
    },
    save(part, state) {
      const text = `${JSON.stringify({ format: FORMAT, sha256: checksumOf(state), state }, undefined, 2)}\n`;
      try {
        replaceFile(pathOf(part), text);
      } catch (error) {
        throw new InputError(`cannot save ${pathOf(part)}: ${messageOf(error)}`);
      }
    },
  };
}

function readState(path: string, part: keyof AgentState): unknown {
  const refuse = (problem: string, remedy: string): never => {
    throw new InputError(`${path} ${problem}; ${remedy}, or delete the file ${COST_OF_DELETING[part]}`);
  };
  const damaged = (how: string): never => refuse(`is damaged (${how})`, 'restore a copy');
  const { format, sha256, state } = parse(readTextFile(path)) ?? damaged('it is not JSON');
  if (typeof format === 'number' && format > FORMAT) {
    refuse(`has format ${format}, and this version reads only format ${FORMAT}`, 'upgrade Meshwarden');
  }
  if (format !== FORMAT || state === undefined) damaged("it does not hold an agent's state");
  return sha256 === checksumOf(state) ? state : damaged('its checksum does not match');
}

function parse(text: string): Record<string, unknown> | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function checksumOf(state: unknown): string {
  return createHash('sha256').update(JSON.stringify(state)).digest('hex');
}

/** A power cut at any moment leaves either the old file or the new one. */
function replaceFile(path: string, text: string): void {
  const folder = dirname(path);
  const firstMade = mkdirSync(folder, { recursive: true, mode: 0o700 });
  if (firstMade) syncFolder(dirname(firstMade));
  writeFileSync(`${path}.new`, text, { mode: 0o600, flush: true });
  renameSync(`${path}.new`, path);
  syncFolder(folder);
}

function syncFolder(folder: string): void {
  // Windows cannot open a folder.
  if (process.platform === 'win32') return;
  const descriptor = openSync(folder, 'r');
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

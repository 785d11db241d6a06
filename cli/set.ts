import { formatDuration, parseDuration } from '../core/duration.ts';
import { InputError } from '../core/errors.ts';
import { quote } from '../core/text.ts';
import {
  editsFor,
  PARAMETER_OBJECTS,
  type ParameterValue,
  preview,
  publicName,
  readSettings,
  type Setting,
  varbindsFor,
  type Wish,
  type WritableParameter,
} from '../nms/changes/parameters.ts';
import { formatTable, write } from './output.ts';
import { withAgent } from './remote/connect.ts';
import type { RemoteOptions } from './remote/options.ts';

const NAMES = Object.keys(PARAMETER_OBJECTS) as WritableParameter[];
const YES_OR_NO = new Map([
  ...['true', 'yes', 'on'].map((word) => [word, true] as const),
  ...['false', 'no', 'off'].map((word) => [word, false] as const),
]);

/** `words` are `NAME=VALUE` or `NAME VALUE`, any number of times. Prints what changed, dependent parameters too. */
export async function set(words: readonly string[], options: RemoteOptions & { interface?: string }): Promise<void> {
  const wishes = parseWishes(words);
  const changes = await withAgent(options, async (agent) => {
    const before = await readSettings(agent);
    const edits = editsFor(before, wishes, options.interface);
    // The agent would refuse too, but SNMP cannot say why. Only the agent knows what its file holds.
    const fault = [...wishes.values()].includes('file') ? undefined : preview(before, edits).fault;
    if (fault) throw new InputError(`nothing was changed: ${fault.message}`);
    await agent.set(varbindsFor(edits));
    return differences(before, await readSettings(agent));
  });
  await write(process.stdout, changes.length > 0 ? formatTable(changes) : 'The router had those values already.\n');
}

function parseWishes(words: readonly string[]): Map<WritableParameter, Wish> {
  const parts = words.flatMap((word) => word.split('=')).filter((part) => part !== '');
  const wishes = new Map<WritableParameter, Wish>();
  for (let position = 0; position < parts.length; position += 2) {
    const name = parseName(parts[position] ?? '');
    wishes.set(name, parseWish(name, (parts[position + 1] ?? '').trim().toLowerCase()));
  }
  return wishes;
}

/** `helloInterval`, `HELLO_INTERVAL` and `nhdpHelloInterval` are all one. */
function parseName(text: string): WritableParameter {
  const fold = (name: string): string => name.toLowerCase().replace(/[-_]/g, '');
  const name = NAMES.find((one) => [publicName(one), PARAMETER_OBJECTS[one].name].map(fold).includes(fold(text)));
  if (name) return name;
  throw new InputError(`${quote(text)} is not a parameter; they are ${NAMES.map(publicName).join(', ')}`);
}

function parseWish(name: WritableParameter, text: string): Wish {
  if (text === 'formula' || text === 'file') return text;
  const whole = /^\d+$/.test(text) ? Number(text) : undefined;
  const fraction = /^(\d+|\d*[.,]\d+)$/.test(text) ? Number(text.replace(',', '.')) : undefined;
  const [value, expected] = name.endsWith('Ms')
    ? [whole ?? parseDuration(text), 'a duration such as 4s or 500ms']
    : name === 'initialPending'
      ? [YES_OR_NO.get(text), 'true or false']
      : /^(hyst|initial)/.test(name)
        ? [fraction, 'a number from 0 to 1']
        : [whole, 'a whole number'];
  if (value !== undefined) return value;
  throw new InputError(`${publicName(name)} is ${quote(text)}; it must be ${expected}, or "formula" or "file"`);
}

function differences(before: readonly Setting[], after: readonly Setting[]): Record<string, string | undefined>[] {
  return after.flatMap(({ name, ifIndex, interfaceName, value, source }) => {
    const old = before.find((setting) => setting.name === name && setting.ifIndex === ifIndex);
    if (!old || (old.value === value && old.source === source)) return [];
    const show = (shown: ParameterValue): string =>
      name.endsWith('Ms') ? formatDuration(Number(shown)) : `${typeof shown === 'number' ? +shown.toFixed(4) : shown}`;
    return { parameter: publicName(name), interface: interfaceName, was: show(old.value), now: show(value), source };
  });
}

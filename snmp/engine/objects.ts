import { randomInt } from 'node:crypto';
import { snmpEngineBoots, snmpEngineID, snmpEngineMaxMessageSize, snmpEngineTime } from '../../mibs/snmp-framework.ts';
import { snmpEnableAuthenTraps, snmpSetSerialNo } from '../../mibs/snmpv2.ts';
import { MAX_MESSAGE_OCTETS } from '../codec/message.ts';
import { MAX_INT32 } from '../codec/tags.ts';
import { SetRefusal, type SetRequest } from '../tree/binding.ts';
import type { MibTree } from '../tree/tree.ts';
import { COUNTER_OBJECTS, type CounterName } from './counters.ts';
import type { SnmpEngine } from './engine.ts';

/** Serves the snmp group, snmpSetSerialNo, and the snmpEngine, snmpMPDStats and usmStats objects. */
export function bindEngineObjects(tree: MibTree, engine: SnmpEngine): void {
  for (const [name, counter] of Object.entries(COUNTER_OBJECTS)) {
    tree.scalar(counter, () => engine.counters[name as CounterName]);
  }
  tree.scalar(snmpEngineID, () => engine.id);
  tree.scalar(snmpEngineBoots, () => engine.boots);
  tree.scalar(snmpEngineTime, () => engine.time);
  tree.scalar(snmpEngineMaxMessageSize, () => MAX_MESSAGE_OCTETS);
  tree.scalar(snmpEnableAuthenTraps, {
    read: () => (engine.authenTrapsEnabled ? 'enabled' : 'disabled'),
    write: (value, set) => assign(set, engine, 'authenTrapsEnabled', value === 'enabled'),
  });

  // RFC 2579: a TestAndIncr that is not saved starts at random.
  const lock = { serial: randomInt(2 ** 24, MAX_INT32) };
  tree.scalar(snmpSetSerialNo, {
    read: () => lock.serial,
    write(value, set) {
      if (value !== lock.serial) throw new SetRefusal('inconsistentValue');
      assign(set, lock, 'serial', (value + 1) & MAX_INT32);
    },
  });
}

function assign<T, K extends keyof T>(set: SetRequest, holder: T, key: K, value: T[K]): void {
  set.onCommit(() => {
    const before = holder[key];
    holder[key] = value;
    return () => {
      holder[key] = before;
    };
  });
}

/** Every module that is defined here, as a list of its definitions. */
import * as conventions from './conventions.ts';
import type { Definition, Syntax } from './define.ts';
import * as imported from './imported.ts';
import * as interfaces from './interfaces.ts';
import * as linkMetricType from './link-metric-type.ts';
import * as meshwarden from './meshwarden/index.ts';
import * as nhdp from './nhdp/index.ts';
import * as olsrv2 from './olsrv2/index.ts';
import * as report from './report/index.ts';
import * as framework from './snmp-framework.ts';
import * as mpd from './snmp-mpd.ts';
import * as usm from './snmp-usm.ts';
import * as snmpv2 from './snmpv2.ts';

export interface MibModule {
  readonly name: string;
  readonly conventions: readonly Syntax[];
  /** Without the columns, which their tables hold. */
  readonly definitions: readonly Definition[];
}

const FILES = [
  conventions,
  imported,
  interfaces,
  linkMetricType,
  nhdp,
  olsrv2,
  report,
  meshwarden,
  framework,
  mpd,
  usm,
  snmpv2,
];

const exported = FILES.flatMap((file): unknown[] => Object.values(file)).filter(
  (value): value is Definition | Syntax => value instanceof Object && 'kind' in value,
);

export function mibModule(name: string): MibModule {
  const own = exported.filter(({ module }) => module === name);
  return {
    name,
    conventions: own.filter((item) => item.kind === 'syntax').filter(({ refined }) => !refined),
    definitions: own.filter((item) => item.kind !== 'syntax').filter(({ kind }) => kind !== 'column'),
  };
}

import type { Field } from '../../../core/config.ts';
import * as field from '../../../core/config-fields.ts';
import { meshwardenMIB } from '../../../mibs/meshwarden/module.ts';
import { nhdpMIB } from '../../../mibs/nhdp/module.ts';
import { manetOlsrv2MIB } from '../../../mibs/olsrv2/module.ts';
import { reportMIB } from '../../../mibs/report/module.ts';
import { snmp, snmpMIB, system } from '../../../mibs/snmpv2.ts';
import { type Oid, tryParseOid } from '../../../snmp/oid.ts';
import { View } from '../../../snmp/tree/view.ts';

/** A module stands for its roots, so that a longer OID can make an exception within it. */
const ROOTS = [system, snmp, snmpMIB, nhdpMIB, manetOlsrv2MIB, reportMIB, meshwardenMIB];
const MODULES = [...new Set(ROOTS.map(({ module }) => module))];

const subtrees: Field<Oid[]> = field.scalar(`a numeric OID, or one of ${MODULES.join(', ')}`, (typed) => {
  const roots = ROOTS.filter(({ module }) => module.toLowerCase() === typed.toLowerCase());
  const oid = tryParseOid(typed);
  return oid ? [oid] : roots.length > 0 ? roots.map((root) => root.oid) : undefined;
});

const subtreeList = field.refine(field.list(subtrees, { mayBeEmpty: true }), (lists) => lists.flat());
const EVERYTHING: Oid[] = [[]];

export const viewFields: Field<View> = field.refine(
  field.group({ include: field.optional(subtreeList, EVERYTHING), exclude: subtreeList }),
  ({ include, exclude }) => new View(include, exclude),
);

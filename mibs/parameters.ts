/** Which object of NHDP-MIB or OLSRv2-MIB holds each protocol parameter, in the same unit. */
import type { InterfaceParameters, RouterParameters } from '../core/parameters.ts';
import type { Column, Scalar } from './define.ts';
import * as nhdp from './nhdp/index.ts';
import * as olsrv2 from './olsrv2/index.ts';

/** Columns of nhdpInterfaceTable. */
export const INTERFACE_PARAMETER_OBJECTS: {
  readonly [K in keyof InterfaceParameters]: Column<InterfaceParameters[K]>;
} = {
  helloIntervalMs: nhdp.nhdpHelloInterval,
  helloMinIntervalMs: nhdp.nhdpHelloMinInterval,
  refreshIntervalMs: nhdp.nhdpRefreshInterval,
  lHoldTimeMs: nhdp.nhdpLHoldTime,
  hHoldTimeMs: nhdp.nhdpHHoldTime,
  hystAccept: nhdp.nhdpHystAcceptQuality,
  hystReject: nhdp.nhdpHystRejectQuality,
  initialQuality: nhdp.nhdpInitialQuality,
  initialPending: nhdp.nhdpInitialPending,
  hpMaxJitterMs: nhdp.nhdpHpMaxJitter,
  htMaxJitterMs: nhdp.nhdpHtMaxJitter,
};

/** Without LINK_METRIC_TYPE, for which the MIB knows only one value. */
export const ROUTER_PARAMETER_OBJECTS: {
  readonly [K in Exclude<keyof RouterParameters, 'linkMetricType'>]: Scalar<RouterParameters[K]>;
} = {
  nHoldTimeMs: nhdp.nhdpNHoldTime,
  iHoldTimeMs: nhdp.nhdpIHoldTime,
  oHoldTimeMs: olsrv2.olsrv2OHoldTime,
  tcIntervalMs: olsrv2.olsrv2TcInterval,
  tcMinIntervalMs: olsrv2.olsrv2TcMinInterval,
  tHoldTimeMs: olsrv2.olsrv2THoldTime,
  aHoldTimeMs: olsrv2.olsrv2AHoldTime,
  rxHoldTimeMs: olsrv2.olsrv2RxHoldTime,
  pHoldTimeMs: olsrv2.olsrv2PHoldTime,
  fHoldTimeMs: olsrv2.olsrv2FHoldTime,
  tpMaxJitterMs: olsrv2.olsrv2TpMaxJitter,
  ttMaxJitterMs: olsrv2.olsrv2TtMaxJitter,
  fMaxJitterMs: olsrv2.olsrv2FMaxJitter,
  tcHopLimit: olsrv2.olsrv2TcHopLimit,
  willFlooding: olsrv2.olsrv2WillFlooding,
  willRouting: olsrv2.olsrv2WillRouting,
};

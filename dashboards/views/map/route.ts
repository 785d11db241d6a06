import { useMemo } from 'preact/hooks';
import { useAnswer } from '../../data/answer.ts';
import { useRole } from '../../data/session.ts';
import { askNextHop } from '../../data/tables.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import { estimateRoute, retrace, type Trace, traceRoute } from '../../mesh/trace.ts';
import { useMoment } from './moment.ts';
import type { Selection } from './selection.ts';

export interface Route {
  /** Absent until both ends are picked. */
  readonly trace?: Trace;
  /** `estimated`: the routers cannot be asked, by a guest or about the past. While `asking`, the estimate stands in. */
  readonly state: 'estimated' | 'asking' | 'asked';
  readonly askedAt?: string;
  askAgain(): void;
}

/** The routers are asked again whenever the map suggests another way. */
export function useRoute(mesh: Mesh, selection: Selection): Route {
  const { from, to } = selection.kind === 'path' ? selection : {};
  const isLive = useMoment() === undefined;
  const mayAsk = useRole('viewer') && isLive;
  const estimate = useMemo(() => from && to && estimateRoute(from, to), [from, to]);
  const way = estimate?.hops.map((hop) => hop.to.address);
  const { data, at, isPending, askAgain } = useAnswer(
    mayAsk && way ? `${from?.address} ${to?.address} ${way}` : undefined,
    async () => from && to && traceRoute(mesh, from, to, ({ address }) => askNextHop(address, to.address)),
  );
  const asked = useMemo(() => (data && !isPending ? retrace(mesh, data) : undefined), [mesh, data, isPending]);
  const state = isPending ? 'asking' : asked ? 'asked' : 'estimated';
  return { trace: asked ?? estimate, state, askedAt: at, askAgain };
}

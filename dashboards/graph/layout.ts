/** Where each router is drawn. The graph layout outlives the views, so the mesh looks the same in all of them. */
import { useLayoutEffect, useMemo } from 'preact/hooks';
import { Store, useStore } from '../data/store.ts';
import type { Mesh, Router } from '../mesh/mesh.ts';
import type { LayoutJob } from './arrange.ts';
import { GOLDEN_ANGLE, type Point, type Positions, project } from './geometry.ts';
import type { LayoutReply } from './layout-worker.ts';

/** Set by the build. */
declare const LAYOUT_WORKER_URL: string;

export type LayoutKind = 'graph' | 'geography';

export interface Layout {
  readonly kind: LayoutKind;
  readonly positions: Positions;
  readonly state: 'settling' | 'settled' | 'failed';
}

/** Routers keep their places, unless the mesh has grown so much, as during discovery, that they make no sense. */
const REARRANGE_AT_GROWTH = 1.2;
const FAN_M = 20;

const graphLayout = new Store<Layout>({ kind: 'graph', positions: new Map(), state: 'settling' });
let arrangedSize = 0;
let latestMesh: Mesh | undefined;
let isBusy = false;

// Started with the page, so that it is ready when the first topology arrives.
const worker = new Worker(LAYOUT_WORKER_URL);
worker.onerror = (): void => graphLayout.set({ ...graphLayout.value, state: 'failed' });

export function useLayout(mesh: Mesh, kind: LayoutKind): Layout {
  const graph = useStore(graphLayout);
  useLayoutEffect(() => void (kind === 'graph' && update(mesh)), [mesh, kind]);
  return useMemo(() => (kind === 'graph' ? graph : geographyOf(mesh)), [mesh, kind, graph]);
}

function geographyOf({ routers }: Mesh): Layout {
  const positions = new Map<string, Point>();
  const crowds = new Map<string, number>();
  for (const { address, location } of routers.values()) {
    if (!location) continue;
    // Routers on one roof are fanned out a little, so that zooming in tells them apart.
    const { x, y } = project(location);
    const rank = crowds.get(`${x} ${y}`) ?? 0;
    crowds.set(`${x} ${y}`, rank + 1);
    const distance = FAN_M * Math.sqrt(rank);
    positions.set(address, {
      x: x + distance * Math.cos(rank * GOLDEN_ANGLE),
      y: y + distance * Math.sin(rank * GOLDEN_ANGLE),
    });
  }
  return { kind: 'geography', positions, state: 'settled' };
}

function update(mesh: Mesh): void {
  latestMesh = mesh;
  if (isBusy) return;
  const { positions } = graphLayout.value;
  const addresses = [...mesh.routers.keys()].sort();
  const size = addresses.length + mesh.links.length;
  const isFresh = size > arrangedSize * REARRANGE_AT_GROWTH;
  if (!isFresh && addresses.every((address) => positions.has(address))) return;

  isBusy = true;
  worker.onmessage = ({ data: { points, isFinal } }: MessageEvent<LayoutReply>): void => {
    // A router that is absent, as from the mesh of an earlier time, keeps its place for when it is back.
    const placed = new Map(isFresh ? [] : positions);
    for (const [index, address] of addresses.entries()) placed.set(address, points[index] as Point);
    graphLayout.set({ kind: 'graph', positions: placed, state: isFinal ? 'settled' : 'settling' });
    if (!isFinal) return;
    if (isFresh) arrangedSize = size;
    isBusy = false;
    update(latestMesh ?? mesh);
  };
  worker.postMessage(jobOf(mesh, addresses, isFresh ? new Map() : positions));
}

function jobOf(mesh: Mesh, addresses: readonly string[], kept: Positions): LayoutJob {
  const indexes = new Map(addresses.map((address, index) => [address, index]));
  const indexOf = ({ address }: Router): number => indexes.get(address) as number;
  return {
    pinned: addresses.map((address) => kept.get(address) ?? null),
    edges: mesh.links
      .map(({ source, target }) => [indexOf(source), indexOf(target)] as const)
      .sort((a, b) => a[0] - b[0] || a[1] - b[1]),
  };
}

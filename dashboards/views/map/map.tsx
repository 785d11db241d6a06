import { Route as RouteIcon } from 'lucide-preact';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { Legend } from '../../graph/legend.tsx';
import { MeshGraph } from '../../graph/mesh-graph.tsx';
import type { Target } from '../../graph/scene.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import { hrefWith, navigate, useChoice, useUrl } from '../../shell/navigation.ts';
import { Await } from '../../ui/await.tsx';
import { Tabs } from '../../ui/controls.tsx';
import { useTitle } from '../../ui/surfaces.tsx';
import { LinkPanel } from './link-panel.tsx';
import { MeshPanel } from './mesh-panel.tsx';
import { useMeshAt, useMoment } from './moment.ts';
import { PathPanel } from './path-panel.tsx';
import { type Route, useRoute } from './route.ts';
import { RouterPanel } from './router-panel.tsx';
import { RouterPicker } from './router-picker.tsx';
import { emphasisOf, mapHref, pathOnMap, routerOnMap, type Selection, selectionOf, targetOnMap } from './selection.ts';
import { TimeSlider } from './time-slider.tsx';

export function MapView(): JSX.Element {
  useTitle('Map');
  const { data, error, isPending } = useMeshAt(useMoment());
  return (
    <>
      <h1 class="visually-hidden">Map</h1>
      <Await loaded={{ data, error }}>{(mesh) => <MeshMap mesh={mesh} isPending={isPending} />}</Await>
    </>
  );
}

function MeshMap({ mesh, isPending }: { mesh: Mesh; isPending: boolean }): JSX.Element {
  const { searchParams } = useUrl();
  const kind = useChoice('layout', ['geography']) ?? 'graph';
  const selection = useMemo(() => selectionOf(mesh, searchParams), [mesh, searchParams]);
  const route = useRoute(mesh, selection);
  const emphasis = useMemo(() => emphasisOf(selection, route.trace?.hops), [selection, route.trace]);
  const layouts = [
    { label: 'Graph', href: hrefWith({ layout: undefined }), isCurrent: kind === 'graph' },
    { label: 'Geography', href: hrefWith({ layout: 'geography' }), isCurrent: kind === 'geography' },
  ];
  return (
    <div class="map" aria-busy={isPending}>
      <div class="card map-stage">
        <div class="toolbar">
          <RouterPicker mesh={mesh} label="Find a router" onPick={({ address }) => navigate(routerOnMap(address))} />
          <Tabs label="Layout" tabs={layouts} />
          <a class="button" href={pathOnMap(selection.kind === 'router' ? selection.router : undefined)}>
            <RouteIcon /> Find a path
          </a>
        </div>
        <MeshGraph
          mesh={mesh}
          kind={kind}
          emphasis={emphasis}
          onPick={(target) => navigate(hrefAfter(selection, target))}
        />
        <TimeSlider />
        <Legend />
      </div>
      <Details mesh={mesh} selection={selection} route={route} />
    </div>
  );
}

/** Where a click on the canvas leads. While a path is being picked, a router becomes its next end. */
function hrefAfter(selection: Selection, target: Target | undefined): string {
  if (selection.kind === 'path') {
    const { from, to } = selection;
    if (target && 'router' in target) return from ? pathOnMap(from, target.router) : pathOnMap(target.router, to);
    if (!target || !from || !to) return location.href;
  }
  return target ? targetOnMap(target) : mapHref();
}

function Details({ mesh, selection, route }: { mesh: Mesh; selection: Selection; route: Route }): JSX.Element {
  switch (selection.kind) {
    case 'router':
      return <RouterPanel key={selection.router.address} router={selection.router} />;
    case 'link':
      return <LinkPanel key={targetOnMap(selection)} link={selection.link} />;
    case 'path':
      return <PathPanel mesh={mesh} path={selection} route={route} />;
    default:
      return <MeshPanel mesh={mesh} selection={selection} />;
  }
}

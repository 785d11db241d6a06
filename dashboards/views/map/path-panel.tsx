import { ArrowUpDown, RefreshCw } from 'lucide-preact';
import type { JSX } from 'preact';
import { countOf, formatMetric } from '../../format.ts';
import type { Mesh, Router } from '../../mesh/mesh.ts';
import type { Trace } from '../../mesh/trace.ts';
import { navigate } from '../../shell/navigation.ts';
import { LinkBadge } from '../../ui/state-badges.tsx';
import { Notice } from '../../ui/surfaces.tsx';
import { Ago } from '../../ui/time.tsx';
import { Panel, PanelRow } from './panel.tsx';
import type { Route } from './route.ts';
import { RouterPicker } from './router-picker.tsx';
import { type PathSelection, pathOnMap, routerOnMap, targetOnMap } from './selection.ts';

export function PathPanel({
  mesh,
  path: { from, to },
  route,
}: {
  mesh: Mesh;
  path: PathSelection;
  route: Route;
}): JSX.Element {
  return (
    <Panel title="Path between two routers">
      <div class="card-body">
        <div class="path-ends">
          From
          <RouterPicker
            mesh={mesh}
            label="First router"
            picked={from}
            onPick={(router) => navigate(pathOnMap(router, to))}
          />
          To
          <RouterPicker
            mesh={mesh}
            label="Last router"
            picked={to}
            onPick={(router) => navigate(pathOnMap(from, router))}
          />
        </div>
        <p class="detail">{route.trace ? <Source route={route} /> : 'Type their names, or pick them on the map.'}</p>
        {route.trace && (
          <div class="actions">
            <a class="button" href={pathOnMap(to, from)}>
              <ArrowUpDown /> The way back
            </a>
            {route.state !== 'estimated' && (
              <button type="button" class="button" aria-disabled={route.state === 'asking'} onClick={route.askAgain}>
                <RefreshCw /> Ask again
              </button>
            )}
          </div>
        )}
      </div>
      <div aria-live="polite" aria-busy={route.state === 'asking'}>
        {from && route.trace && <Hops from={from} trace={route.trace} isAsked={route.state === 'asked'} />}
      </div>
    </Panel>
  );
}

function Source({ route: { state, askedAt, trace } }: { route: Route }): JSX.Element {
  if (state === 'asking') return <>Asking each router on the way for its next hop…</>;
  if (state === 'estimated' || !askedAt) return <>The cheapest by link metrics. The routers have not been asked.</>;
  return (
    <>
      From the routers' own tables, <Ago at={askedAt} />.
      {trace?.hops.some(({ isReported }) => !isReported) &&
        ' Where a router could not be asked, its hop is estimated from link metrics.'}
    </>
  );
}

function Hops({ from, trace: { hops, end }, isAsked }: { from: Router; trace: Trace; isAsked: boolean }): JSX.Element {
  const cost = hops.reduce((sum, { metric }) => sum + metric, 0);
  const last = <bdi>{(hops.at(-1)?.to ?? from).name}</bdi>;
  return (
    <>
      <h3>
        {end === 'arrived' ? `${countOf(hops.length, 'hop')}, total cost ${formatMetric(cost)}` : 'There is no path'}
      </h3>
      {hops.length > 0 && (
        <ol class="rows hops" aria-label="Hops">
          <PanelRow href={routerOnMap(from.address)} name={<bdi>{from.name}</bdi>} detail="Start" />
          {hops.map(({ link, to, metric, isReported }, index) => (
            <PanelRow
              key={index}
              href={targetOnMap({ link })}
              name={<bdi>{to.name}</bdi>}
              detail={`Cost ${formatMetric(metric)}${isAsked && !isReported ? ' · estimated' : ''}`}
            >
              <LinkBadge link={link} />
            </PanelRow>
          ))}
        </ol>
      )}
      {end === 'no-route' && <Notice tone="bad">{last} has no route to that router.</Notice>}
      {end === 'loop' && (
        <Notice tone="bad">The way comes back to {last}. Such a loop should end within seconds, so ask again.</Notice>
      )}
    </>
  );
}

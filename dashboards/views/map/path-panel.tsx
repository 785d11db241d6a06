import { RouteOff } from 'lucide-preact';
import type { JSX } from 'preact';
import { countOf, formatMetric } from '../../format.ts';
import type { Mesh, Router } from '../../mesh/mesh.ts';
import type { Hop } from '../../mesh/path.ts';
import { navigate } from '../../shell/navigation.ts';
import { LinkBadge } from '../../ui/state-badges.tsx';
import { Empty } from '../../ui/surfaces.tsx';
import { Panel, PanelRow } from './panel.tsx';
import { RouterPicker } from './router-picker.tsx';
import { type PathSelection, pathOnMap, routerOnMap, targetOnMap } from './selection.ts';

export function PathPanel({ mesh, path: { from, to, hops } }: { mesh: Mesh; path: PathSelection }): JSX.Element {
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
        <p class="detail">
          {from && to ? (
            <>
              The cheapest by link metrics. <a href={pathOnMap(to, from)}>Show the way back</a>
            </>
          ) : (
            'Type their names, or pick them on the map.'
          )}
        </p>
      </div>
      <div aria-live="polite">
        {from && hops && <Hops from={from} hops={hops} />}
        {from && to && !hops && (
          <Empty icon={RouteOff} title="There is no path">
            No chain of working links joins these two routers now.
          </Empty>
        )}
      </div>
    </Panel>
  );
}

function Hops({ from, hops }: { from: Router; hops: readonly Hop[] }): JSX.Element {
  const cost = hops.reduce((sum, { metric }) => sum + metric, 0);
  return (
    <>
      <h3>
        {countOf(hops.length, 'hop')}, total cost {formatMetric(cost)}
      </h3>
      <ol class="rows hops" aria-label="Hops">
        <PanelRow href={routerOnMap(from.address)} name={<bdi>{from.name}</bdi>} detail="Start" />
        {hops.map(({ link, to, metric }) => (
          <PanelRow
            key={to.address}
            href={targetOnMap({ link })}
            name={<bdi>{to.name}</bdi>}
            detail={`Cost ${formatMetric(metric)}`}
          >
            <LinkBadge link={link} />
          </PanelRow>
        ))}
      </ol>
    </>
  );
}

import type { JSX } from 'preact';
import { countOf, formatMetric } from '../../format.ts';
import { keyOf, otherEnd, type Router } from '../../mesh/mesh.ts';
import { routerHref } from '../../shell/navigation.ts';
import { Paged } from '../../ui/controls.tsx';
import { LinkBadge, RouterBadge } from '../../ui/state-badges.tsx';
import { Fact } from '../../ui/surfaces.tsx';
import { Panel, PanelRow } from './panel.tsx';
import { pathOnMap, targetOnMap } from './selection.ts';

export function RouterPanel({ router }: { router: Router }): JSX.Element {
  const { address, name, state, location } = router;
  const links = router.links.toSorted((a, b) => b.flapScore - a.flapScore || b.cost - a.cost);
  return (
    <Panel title={<bdi>{name}</bdi>}>
      <div class="card-body">
        <dl class="facts">
          <Fact term="State">
            <RouterBadge state={state} />
          </Fact>
          <Fact term="Address">{address}</Fact>
          <Fact term="Coordinates">
            {location ? `${location.latitude.toFixed(4)}, ${location.longitude.toFixed(4)}` : 'unknown'}
          </Fact>
        </dl>
        <div class="actions">
          <a class="button primary" href={routerHref(address)}>
            Open this router
          </a>
          <a class="button" href={pathOnMap(router)}>
            Path from here
          </a>
        </div>
      </div>
      <h3>{countOf(links.length, 'link')}</h3>
      <Paged items={links} pageSize={30}>
        {(page) => (
          <ul class="rows">
            {page.map((link) => (
              <PanelRow
                key={keyOf(link)}
                href={targetOnMap({ link })}
                name={<bdi>{otherEnd(link, router).name}</bdi>}
                detail={link.state === 'up' ? `Cost ${formatMetric(link.cost)}` : 'Not in use'}
              >
                <LinkBadge link={link} />
              </PanelRow>
            ))}
          </ul>
        )}
      </Paged>
    </Panel>
  );
}

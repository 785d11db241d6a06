import type { JSX } from 'preact';
import { useMayControlLab } from '../../data/lab.ts';
import { useRole } from '../../data/session.ts';
import { countOf, formatMetric, formatShare } from '../../format.ts';
import { deliveryOf, keyOf, type Link, otherEnd, type Router } from '../../mesh/mesh.ts';
import { routerHref } from '../../shell/navigation.ts';
import { Paged } from '../../ui/controls.tsx';
import { LinkBadge, RoleBadges, RouterBadge } from '../../ui/state-badges.tsx';
import { Fact } from '../../ui/surfaces.tsx';
import { CoordinatesFact } from '../router/editable-facts.tsx';
import { LabRouterControls } from './lab-controls.tsx';
import { Panel, PanelRow } from './panel.tsx';
import { pathOnMap, targetOnMap } from './selection.ts';

export function RouterPanel({ router }: { router: Router }): JSX.Element {
  const { address, name, state, location } = router;
  const links = router.links.toSorted((a, b) => b.flapScore - a.flapScore || b.cost - a.cost);
  const isLoggedIn = useRole('viewer');
  const hasLab = useMayControlLab();
  return (
    <Panel title={<bdi>{name}</bdi>}>
      <div class="card-body">
        <dl class="facts">
          <Fact term="State">
            <RouterBadge state={state} />
            <RoleBadges router={router} />
          </Fact>
          <Fact term="Address">{address}</Fact>
          <CoordinatesFact address={address} location={location} />
        </dl>
        <div class="actions">
          {isLoggedIn && (
            <a class="button primary" href={routerHref(address)}>
              Open this router
            </a>
          )}
          <a class="button" href={pathOnMap(router)}>
            Path from here
          </a>
        </div>
      </div>
      {hasLab && (
        <>
          <h3>Simulation</h3>
          <LabRouterControls address={address} />
        </>
      )}
      <h3>{countOf(links.length, 'link')}</h3>
      <Paged items={links} pageSize={20}>
        {(page) => (
          <ul class="rows">
            {page.map((link) => (
              <PanelRow
                key={keyOf(link)}
                href={targetOnMap({ link })}
                name={<bdi>{otherEnd(link, router).name}</bdi>}
                detail={describe(link)}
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

function describe(link: Link): string {
  if (link.state === 'down') return 'Not in use';
  const delivery = deliveryOf(link);
  return `Cost ${formatMetric(link.cost)}${delivery === undefined ? '' : ` · ${formatShare(delivery)} arrives`}`;
}

import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { compareText, countOf } from '../../format.ts';
import type { Mesh, Router } from '../../mesh/mesh.ts';
import { Paged } from '../../ui/controls.tsx';
import { RouterBadge } from '../../ui/state-badges.tsx';
import { Notice } from '../../ui/surfaces.tsx';
import { Panel, PanelRow } from './panel.tsx';
import { routerOnMap } from './selection.ts';
import { UnstableLinks } from './unstable-links.tsx';

const isLost = (router: Router): number => Number(router.state === 'unreachable');

export function MeshPanel({ mesh, isPickUnknown }: { mesh: Mesh; isPickUnknown: boolean }): JSX.Element {
  const routers = useMemo(
    () => [...mesh.routers.values()].sort((a, b) => isLost(b) - isLost(a) || compareText(a.name, b.name)),
    [mesh],
  );
  return (
    <Panel title={`${countOf(routers.length, 'router')}, ${countOf(mesh.links.length, 'link')}`} isClosable={false}>
      {isPickUnknown && <Notice tone="warn">The router or link that you asked for is not on the map.</Notice>}
      <h3>Least stable links</h3>
      <UnstableLinks mesh={mesh} pageSize={4} />
      <h3>Routers</h3>
      <Paged items={routers} pageSize={30}>
        {(page) => (
          <ul class="rows">
            {page.map(({ address, name, state, links }) => (
              <PanelRow
                key={address}
                href={routerOnMap(address)}
                name={<bdi>{name}</bdi>}
                detail={countOf(links.length, 'link')}
              >
                <RouterBadge state={state} />
              </PanelRow>
            ))}
          </ul>
        )}
      </Paged>
    </Panel>
  );
}

import { SearchX } from 'lucide-preact';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { useMayControlLab } from '../../data/lab.ts';
import { compareText, countOf } from '../../format.ts';
import { type Mesh, ROLES, type Router } from '../../mesh/mesh.ts';
import { Paged, Tabs } from '../../ui/controls.tsx';
import { ROLE_LOOKS, RouterBadge } from '../../ui/state-badges.tsx';
import { Empty, Notice } from '../../ui/surfaces.tsx';
import { LabFaultList } from './lab-controls.tsx';
import { Panel, PanelRow } from './panel.tsx';
import { GROUPS, type Group, mapHref, routerOnMap, type Selection } from './selection.ts';
import { UnstableLinks } from './unstable-links.tsx';

const rankOf = ({ state, cutOff, gateway }: Router): number =>
  state === 'unreachable' || cutOff ? 2 : Number(Boolean(gateway));

export function MeshPanel({ mesh, selection }: { mesh: Mesh; selection: Selection }): JSX.Element {
  const group = selection.kind === 'group' ? selection.group : undefined;
  const hasLab = useMayControlLab();
  return (
    <Panel title={`${countOf(mesh.routers.size, 'router')}, ${countOf(mesh.links.length, 'link')}`} isClosable={false}>
      {selection.kind === 'unknown' && (
        <Notice tone="warn">The router or link that you asked for is not on the map.</Notice>
      )}
      <h3>Least stable links</h3>
      <UnstableLinks mesh={mesh} pageSize={3} />
      {hasLab && (
        <>
          <h3>Simulation</h3>
          <LabFaultList mesh={mesh} />
        </>
      )}
      <h3>Routers</h3>
      <div class="panel-tabs">
        <Tabs
          label="Routers to stress"
          tabs={[undefined, ...(Object.keys(GROUPS) as Group[])].map((show) => ({
            label: show ? GROUPS[show].label : 'All',
            href: mapHref({ show }),
            isCurrent: show === group,
          }))}
        />
      </div>
      <RouterList key={group} mesh={mesh} group={group} />
    </Panel>
  );
}

function RouterList({ mesh, group }: { mesh: Mesh; group?: Group }): JSX.Element {
  const routers = useMemo(
    () =>
      [...mesh.routers.values()]
        .filter((router) => !group || GROUPS[group].holds(router))
        .sort((a, b) => rankOf(b) - rankOf(a) || compareText(a.name, b.name)),
    [mesh, group],
  );
  if (routers.length === 0)
    return <Empty icon={SearchX} title={group ? GROUPS[group].none : 'No router has been found yet'} />;
  return (
    <Paged items={routers} pageSize={15}>
      {(page) => (
        <ul class="rows" aria-label="Routers">
          {page.map((router) => (
            <PanelRow
              key={router.address}
              href={routerOnMap(router.address)}
              name={<bdi>{router.name}</bdi>}
              detail={[
                countOf(router.links.length, 'link'),
                ...ROLES.filter((role) => router[role]).map((role) => ROLE_LOOKS[role].label),
              ].join(' · ')}
            >
              <RouterBadge state={router.state} />
            </PanelRow>
          ))}
        </ul>
      )}
    </Paged>
  );
}

/** They show what the radio does. The map shows what the routers have noticed, which trails it. */
import { Activity, Link2, type LucideIcon, Play, Power, Scissors } from 'lucide-preact';
import type { JSX } from 'preact';
import type { LabLink } from '../../../nms/http/api.ts';
import { useAction } from '../../data/action.ts';
import { setLabLink, setLabRouter, useLabFaults } from '../../data/lab.ts';
import { findLink, type Mesh } from '../../mesh/mesh.ts';
import { Await } from '../../ui/await.tsx';
import { LinkName } from '../../ui/names.tsx';
import { Notice } from '../../ui/surfaces.tsx';
import { PanelRow } from './panel.tsx';
import { linkOnMap, routerOnMap } from './selection.ts';

const LINK_STATES: Record<LabLink['state'], { action: string; icon: LucideIcon; name: string; told: string }> = {
  down: { action: 'Break', icon: Scissors, name: 'Broken', told: 'The link is broken.' },
  flapping: { action: 'Make it flap', icon: Activity, name: 'Made to flap', told: 'The link breaks again and again.' },
  up: { action: 'Mend', icon: Link2, name: 'Whole', told: 'The link is whole.' },
};

export function LabLinkControls({ a, b }: { a: string; b: string }): JSX.Element {
  const { run, error } = useAction((state: LabLink['state']) => setLabLink({ a, b, state }));
  return (
    <Await loaded={useLabFaults()}>
      {({ links }) => {
        const current = links.find((link) => [a, b].includes(link.a) && [a, b].includes(link.b))?.state ?? 'up';
        return (
          <div class="card-body">
            <div class="actions">
              {Object.entries(LINK_STATES).map(([state, { action, icon: Icon }]) => (
                <button
                  key={state}
                  type="button"
                  class="button"
                  aria-disabled={state === current}
                  onClick={() => state === current || run(state as LabLink['state'])}
                >
                  <Icon /> {action}
                </button>
              ))}
            </div>
            <Outcome error={error}>{LINK_STATES[current].told}</Outcome>
          </div>
        );
      }}
    </Await>
  );
}

export function LabRouterControls({ address }: { address: string }): JSX.Element {
  const { run, error } = useAction(setLabRouter);
  return (
    <Await loaded={useLabFaults()}>
      {({ stoppedRouters }) => {
        const isStopped = stoppedRouters.includes(address);
        return (
          <div class="card-body">
            <div class="actions">
              <button
                type="button"
                class="button"
                onClick={() => run({ address, state: isStopped ? 'running' : 'stopped' })}
              >
                {isStopped ? <Play /> : <Power />} {isStopped ? 'Start' : 'Stop'} the router
              </button>
            </div>
            <Outcome error={error}>{isStopped ? 'The router has no power.' : 'The router is running.'}</Outcome>
          </div>
        );
      }}
    </Await>
  );
}

function Outcome({ error, children }: { error?: string; children: string }): JSX.Element {
  return (
    <div role="status">
      {error ? (
        <Notice tone="bad">{error}</Notice>
      ) : (
        <p class="detail">{children} Meshwarden may need up to a minute to notice.</p>
      )}
    </div>
  );
}

export function LabFaultList({ mesh }: { mesh: Mesh }): JSX.Element {
  const { links = [], stoppedRouters = [] } = useLabFaults().data ?? {};
  return (
    <>
      <p class="card-body detail">Pick a link to break it or make it flap, or a router to stop it.</p>
      <ul class="rows" aria-label="Broken on purpose">
        {stoppedRouters.map((address) => (
          <PanelRow
            key={address}
            href={routerOnMap(address)}
            name={<bdi>{mesh.routers.get(address)?.name ?? address}</bdi>}
          >
            <span class="detail">Stopped</span>
          </PanelRow>
        ))}
        {links.map(({ a, b, state }) => (
          <PanelRow
            key={`${a} ${b}`}
            href={linkOnMap(a, b)}
            name={<LinkName link={findLink(mesh, a, b) ?? { source: { name: a }, target: { name: b } }} />}
          >
            <span class="detail">{LINK_STATES[state].name}</span>
          </PanelRow>
        ))}
      </ul>
    </>
  );
}

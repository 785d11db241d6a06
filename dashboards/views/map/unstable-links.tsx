import { ShieldCheck } from 'lucide-preact';
import type { JSX } from 'preact';
import { keyOf, type Link, type Mesh, unstableLinks } from '../../mesh/mesh.ts';
import { Paged } from '../../ui/controls.tsx';
import { FlapMeter } from '../../ui/flap-meter.tsx';
import { LinkName } from '../../ui/names.tsx';
import { Empty } from '../../ui/surfaces.tsx';
import { PanelRow, Since } from './panel.tsx';
import { targetOnMap } from './selection.ts';

interface Props {
  mesh: Mesh;
  pageSize: number;
  hrefOf?(link: Link): string;
}

export function UnstableLinks({ mesh, pageSize, hrefOf = (link) => targetOnMap({ link }) }: Props): JSX.Element {
  const links = unstableLinks(mesh);
  if (links.length === 0) return <Empty icon={ShieldCheck} title="No link has dropped lately" />;
  return (
    <Paged items={links} pageSize={pageSize}>
      {(page) => (
        <ul class="rows" aria-label="Least stable links">
          {page.map((link) => (
            <PanelRow
              key={keyOf(link)}
              href={hrefOf(link)}
              name={<LinkName link={link} />}
              detail={<LinkState link={link} />}
            >
              <FlapMeter score={link.flapScore} flapping={link.flapping} />
            </PanelRow>
          ))}
        </ul>
      )}
    </Paged>
  );
}

function LinkState({ link: { flapping, state, since } }: { link: Link }): JSX.Element {
  return (
    <>
      {flapping && 'Flapping · '}
      <span class={state === 'down' ? 'toned tone-bad' : undefined}>
        {state === 'down' ? 'Down' : 'Up'} <Since at={since} />
      </span>
    </>
  );
}

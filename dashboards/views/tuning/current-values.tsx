import type { JSX } from 'preact';
import type { ParameterInfo, RouterParameters } from '../../../nms/http/api.ts';
import { Paged } from '../../ui/controls.tsx';
import { Notice } from '../../ui/surfaces.tsx';
import { SOURCES } from './differences.tsx';
import { PLAIN_NAMES, showValue } from './values.ts';

export function CurrentValues({
  catalog,
  current,
}: {
  catalog: readonly ParameterInfo[];
  current: RouterParameters;
}): JSX.Element {
  const rows = catalog.flatMap((info) =>
    current.values.filter(({ parameter }) => parameter === info.name).map((value) => ({ ...info, ...value })),
  );
  return (
    <>
      {current.onTrial && <Notice tone="info">A change is on trial, so these may yet be taken back.</Notice>}
      <Paged items={rows} pageSize={5}>
        {(page) => (
          <ul class="rows">
            {page.map(({ name, rfcName, unit, interface: place, value, source }) => (
              <li key={`${name} ${place}`} class="row">
                <div class="row-main">
                  {PLAIN_NAMES[name]}
                  <span class="detail">
                    {rfcName} {place && <bdi>on {place}</bdi>} · {SOURCES[source]}
                  </span>
                </div>
                <strong class="nowrap">{showValue(unit, value)}</strong>
              </li>
            ))}
          </ul>
        )}
      </Paged>
    </>
  );
}

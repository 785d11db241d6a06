import type { JSX } from 'preact';
import type { Difference } from '../../../nms/http/api.ts';
import { useCatalog } from '../../data/changes.ts';
import { Await } from '../../ui/await.tsx';
import { More } from '../../ui/form.tsx';
import { PLAIN_NAMES, showValue } from './values.ts';

export const SOURCES: Record<Difference['newSource'], string> = {
  formula: 'by formula',
  file: 'from its file',
  set: 'set by hand',
};

/** What most people want to know of a new interval. The other consequences are folded away. */
const TELLING: readonly Difference['parameter'][] = ['hHoldTime', 'tHoldTime'];

export function Differences({ differences }: { differences: readonly Difference[] }): JSX.Element | null {
  if (differences.length === 0) return null;
  const asked = differences.filter(({ dependent }) => !dependent);
  const telling = differences.filter(({ dependent, parameter }) => dependent && TELLING.includes(parameter));
  const rest = differences.filter(({ dependent, parameter }) => dependent && !TELLING.includes(parameter));
  return (
    <div>
      <Table differences={[...asked, ...telling]} />
      {rest.length > 0 && (
        <More title={rest.length === 1 ? '1 more value follows' : `${rest.length} more values follow`}>
          <Table differences={rest} />
        </More>
      )}
    </div>
  );
}

function Table({ differences }: { differences: readonly Difference[] }): JSX.Element {
  return (
    <Await loaded={useCatalog()}>
      {(catalog) => (
        <table class="table effects differences">
          <thead>
            <tr>
              <th>Parameter</th>
              <th>Before</th>
              <th>After</th>
            </tr>
          </thead>
          <tbody>
            {differences.map(({ parameter, interface: place, old, new: next, newSource, dependent }) => {
              const { rfcName, unit = 'integer' } = catalog.find(({ name }) => name === parameter) ?? {};
              return (
                <tr key={`${parameter} ${place}`}>
                  <th scope="row">
                    {PLAIN_NAMES[parameter]}{' '}
                    <span class="detail">
                      {rfcName} {place && <bdi>on {place}</bdi>}
                      {!dependent && (newSource !== 'set' || old === next) && `, ${SOURCES[newSource]}`}
                    </span>
                  </th>
                  <td>{showValue(unit, old)}</td>
                  <td>
                    <strong>{showValue(unit, next)}</strong>
                  </td>
                </tr>
              );
            })}
          </tbody>
        </table>
      )}
    </Await>
  );
}

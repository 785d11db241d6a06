import type { JSX } from 'preact';
import type { RouterDetail } from '../../../nms/http/api.ts';
import { useRole } from '../../data/session.ts';
import { formatInterval } from '../../format.ts';
import { hrefOf } from '../../shell/navigation.ts';
import { Card, Fact } from '../../ui/surfaces.tsx';
import { Ago } from '../../ui/time.tsx';
import { CoordinatesFact, NameFact } from './editable-facts.tsx';

const COLLECTIONS = { records: 'Its own records, with exact times', counters: 'Counters, read at each poll' };

export function About({ router }: { router: RouterDetail }): JSX.Element {
  const { address, name, location, addresses, networks, collection, lastNotifiedAt, isSeed } = router;
  const isAdmin = useRole('admin');
  return (
    <Card title="About" actions={isAdmin && <a href={hrefOf('/settings/routers', { q: address })}>Credentials</a>}>
      <div class="card-body">
        <dl class="facts">
          <NameFact address={address} name={name} />
          <CoordinatesFact address={address} location={location} />
          <Fact term="Addresses">
            <Lines items={[...new Set([address, ...addresses])]} />
          </Fact>
          {networks.length > 0 && (
            <Fact term="Announces">
              <Lines items={networks} />
            </Fact>
          )}
          {collection && <Fact term="History">{COLLECTIONS[collection]}</Fact>}
          {lastNotifiedAt && (
            <Fact term="Last notification">
              <Ago at={lastNotifiedAt} />
            </Fact>
          )}
          {isSeed && <Fact term="Seed">Discovery starts here</Fact>}
        </dl>
      </div>
    </Card>
  );
}

function Lines({ items }: { items: readonly string[] }): JSX.Element {
  return (
    <ul>
      {items.map((item) => (
        <li key={item}>{item}</li>
      ))}
    </ul>
  );
}

export function Interfaces({ router: { interfaces } }: { router: RouterDetail }): JSX.Element {
  return (
    <Card title="Interfaces">
      <table class="table">
        <thead>
          <tr>
            <th>Name</th>
            <th title="HELLO_INTERVAL">HELLO every</th>
            <th title="H_HOLD_TIME">Lost after</th>
          </tr>
        </thead>
        <tbody>
          {interfaces.map(({ index, name, helloIntervalMs, helloHoldTimeMs }) => (
            <tr key={index}>
              <th scope="row">
                <bdi class="name">{name}</bdi>
              </th>
              <td>{formatInterval(helloIntervalMs)}</td>
              <td>{formatInterval(helloHoldTimeMs)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </Card>
  );
}

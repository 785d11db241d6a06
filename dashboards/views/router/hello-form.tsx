import type { JSX } from 'preact';
import { useId, useState } from 'preact/hooks';
import type { ChangeRequest, RouterDetail } from '../../../nms/http/api.ts';
import { useMayWrite } from '../../data/session.ts';
import { formatInterval } from '../../format.ts';
import { hrefOf } from '../../shell/navigation.ts';
import { Form, type Values } from '../../ui/form.tsx';
import { Card, Fact } from '../../ui/surfaces.tsx';
import { PreviewDialog } from '../tuning/preview.tsx';
import { ValueInput } from '../tuning/value-input.tsx';
import { PLAIN_NAMES, readValue } from '../tuning/values.ts';

/** The preview tells what is out of range. */
const HELLO_INTERVAL = {
  name: 'helloInterval',
  rfcName: 'HELLO_INTERVAL',
  unit: 'milliseconds',
  min: 1,
  max: null,
} as const;

export function HelloForm({ router: { address, interfaces } }: { router: RouterDetail }): JSX.Element {
  const id = useId();
  const [request, setRequest] = useState<ChangeRequest>();
  const preview = (values: Values): void =>
    setRequest({ routers: [address], set: { helloInterval: readValue(HELLO_INTERVAL, values.text('helloInterval')) } });
  const show = (timer: 'helloIntervalMs' | 'helloHoldTimeMs'): string =>
    [...new Set(interfaces.map((timers) => formatInterval(timers[timer])))].join(', ');
  return (
    <Card title="HELLO interval" actions={<a href={hrefOf('/tuning', { routers: address })}>All parameters</a>}>
      <div class="card-body">
        <dl class="facts">
          <Fact term={PLAIN_NAMES.helloInterval}>{show('helloIntervalMs')}</Fact>
          <Fact term={PLAIN_NAMES.hHoldTime}>{show('helloHoldTimeMs')}</Fact>
        </dl>
      </div>
      {useMayWrite() && (
        <Form action="Preview" onSubmit={preview}>
          <div class="field">
            <label for={id}>Send a HELLO every</label>
            <ValueInput id={id} name={HELLO_INTERVAL.name} unit={HELLO_INTERVAL.unit} />
            <p class="detail">Longer saves airtime and rides out short fades. Shorter finds a broken link sooner.</p>
          </div>
        </Form>
      )}
      {request && <PreviewDialog request={request} onClose={() => setRequest(undefined)} />}
    </Card>
  );
}

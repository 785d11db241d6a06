import type { JSX } from 'preact';
import { describeDuration } from '../../../core/duration.ts';
import type { ChangePreview, ChangeRequest, RouterPreview } from '../../../nms/http/api.ts';
import { applyChange, usePreview } from '../../data/changes.ts';
import { countOf } from '../../format.ts';
import { navigate } from '../../shell/navigation.ts';
import { AwaitAnswer } from '../../ui/await-answer.tsx';
import { Paged } from '../../ui/controls.tsx';
import { type Closable, Dialog } from '../../ui/dialog.tsx';
import { Checkbox, Form, TextField, type Values } from '../../ui/form.tsx';
import { RouterNames } from '../../ui/router-chooser.tsx';
import { Notice } from '../../ui/surfaces.tsx';
import { changeHref } from './change-list.tsx';
import { Differences } from './differences.tsx';

interface Props extends Closable {
  request: ChangeRequest;
}

/** The one way to apply a change: after seeing what the routers would make of it. */
export function PreviewDialog(props: Props): JSX.Element {
  // Asked as if it were allowed, so that the question comes up only where it matters.
  const loaded = usePreview({ ...props.request, allowWithoutTrial: true });
  return (
    <Dialog title="What will change" onClose={props.onClose}>
      <AwaitAnswer loaded={loaded}>{(preview) => <Decision {...props} preview={preview} />}</AwaitAnswer>
    </Dialog>
  );
}

function Decision({ request, preview, onClose }: Props & { preview: ChangePreview }): JSX.Element {
  const changing = preview.routers.filter(({ problem, differences }) => !problem && differences.length > 0);
  const untried = changing.filter(({ supportsTrials }) => !supportsTrials);
  const apply = async (values: Values): Promise<void> => {
    const note = values.optional('note');
    const change = await applyChange({ ...request, note, allowWithoutTrial: values.isChecked('risk') || undefined });
    navigate(changeHref(change.id));
  };
  const groups = (
    <Paged items={alike(preview.routers)} pageSize={5}>
      {(page) => page.map((routers) => <Group key={routers[0].address} routers={routers} />)}
    </Paged>
  );
  if (changing.length === 0) return <div class="card-body">{groups}</div>;
  return (
    <Form action={`Apply to ${countOf(changing.length, 'router')}`} onSubmit={apply} onCancel={onClose}>
      {groups}
      <Notice tone="info">
        {preview.stages > 1 ? `It goes out in ${preview.stages} stages, and takes` : 'It takes'} about{' '}
        {describeDuration(preview.durationMs)}.
        {untried.length === 0 && ' Each router tries it first, and goes back by itself if it loses contact.'}
      </Notice>
      {untried.length > 0 && (
        <Checkbox
          name="risk"
          required
          label={`I accept that ${countOf(untried.length, 'router')} cannot go back without help`}
        />
      )}
      <TextField label="Why, for the log (optional)" name="note" maxLength={500} defaultValue={request.note} />
    </Form>
  );
}

type Alike = [RouterPreview, ...RouterPreview[]];

/** Routers with the same outlook are shown once, and those with a problem first. */
function alike(routers: readonly RouterPreview[]): Alike[] {
  const groups = new Map<string, Alike>();
  for (const router of routers) {
    const key = JSON.stringify([router.problem, router.differences, router.warnings]);
    if (!groups.get(key)?.push(router)) groups.set(key, [router]);
  }
  return [...groups.values()].sort(([a], [b]) => Number(!a.problem) - Number(!b.problem));
}

function Group({ routers }: { routers: Alike }): JSX.Element {
  const [{ problem, differences, warnings }] = routers;
  return (
    <section class="outlook">
      <h3 class="name">
        <RouterNames names={routers.map(({ name }) => name)} />
      </h3>
      {problem && <Notice tone="bad">{problem}</Notice>}
      {!problem && differences.length === 0 && <p class="muted">Nothing would change: it is set that way already.</p>}
      {!problem && <Differences differences={differences} />}
      {warnings.map((warning) => (
        <Notice key={warning} tone="warn">
          {warning}
        </Notice>
      ))}
    </section>
  );
}

import { CalendarRange, ChevronLeft, ChevronRight, ZoomIn, ZoomOut } from 'lucide-preact';
import type { JSX } from 'preact';
import { InputError } from '../../../core/errors.ts';
import { useMesh } from '../../data/api.ts';
import { serverNowMs } from '../../data/clock.ts';
import { formatExactTime } from '../../format.ts';
import { RangeTabs } from '../../history/range.tsx';
import { hrefWith, navigate, useUrl } from '../../shell/navigation.ts';
import { IconButton } from '../../ui/controls.tsx';
import { type Closable, FormDialog, Opener } from '../../ui/dialog.tsx';
import { localTime, TextField, type Values } from '../../ui/form.tsx';
import { Chip, useNameOf } from '../../ui/router-chooser.tsx';
import { RouterPicker } from '../map/router-picker.tsx';
import { show, spanOf, usePeriod } from './period.ts';
import { formatSpan } from './words.ts';

export function useReportedRouter(): string | undefined {
  return useUrl().searchParams.get('router') || undefined;
}

/** Whose report it is, and of what time. */
export function Toolbar({ hasRouter = true, hasZoom = false }): JSX.Element {
  const { fromMs, toMs } = usePeriod();
  const label =
    fromMs !== undefined &&
    (toMs === undefined ? `Since ${formatExactTime(fromMs, serverNowMs())}` : formatSpan({ fromMs, toMs }));
  return (
    <div class="toolbar report-toolbar">
      {hasRouter && <Scope />}
      <div class="period">
        {label ? (
          <Chip label={label} onRemove={() => navigate(hrefWith({ from: undefined, to: undefined }))} />
        ) : (
          <RangeTabs />
        )}
        <Opener icon={CalendarRange} label="Choose dates" look="icon">
          {(close) => <DatesDialog onClose={close} />}
        </Opener>
      </div>
      {hasZoom && <Zoom />}
    </div>
  );
}

function Scope(): JSX.Element {
  const [router, mesh, nameOf] = [useReportedRouter(), useMesh().data, useNameOf()];
  const choose = (address?: string): void => navigate(hrefWith({ router: address, subject: undefined }));
  return (
    <div class="scope">
      {router ? (
        <Chip label={nameOf(router)} onRemove={() => choose()} />
      ) : (
        mesh && (
          <RouterPicker mesh={mesh} label="Whole mesh, or find a router" onPick={({ address }) => choose(address)} />
        )
      )}
    </div>
  );
}

function Zoom(): JSX.Element {
  const period = usePeriod();
  /** Moves each end by this share of the length. */
  const move = (start: number, end: number) => (): void => {
    const { fromMs, toMs } = spanOf(period);
    show({ fromMs: fromMs + start * (toMs - fromMs), toMs: toMs + end * (toMs - fromMs) });
  };
  return (
    <div class="zoom">
      <IconButton icon={ChevronLeft} label="Earlier" onClick={move(-0.5, -0.5)} />
      <IconButton icon={ZoomOut} label="Zoom out" onClick={move(-0.5, 0.5)} />
      <IconButton
        icon={ZoomIn}
        label="Zoom in"
        onClick={period.toMs === undefined ? move(0.5, 0) : move(0.25, -0.25)}
      />
      <IconButton icon={ChevronRight} label="Later" onClick={move(0.5, 0.5)} />
    </div>
  );
}

function DatesDialog({ onClose }: Closable): JSX.Element {
  const { fromMs, toMs } = spanOf(usePeriod());
  const submit = (values: Values): void => {
    const span = { fromMs: Date.parse(values.text('from')), toMs: Date.parse(values.text('to')) };
    if (!(span.fromMs < span.toMs)) throw new InputError('The end must be later than the start.');
    if (span.fromMs > serverNowMs()) throw new InputError('The start lies in the future.');
    show({ ...span, toMs: Math.min(span.toMs, serverNowMs()) });
  };
  return (
    <FormDialog title="Choose dates" action="Show" onSubmit={submit} onClose={onClose}>
      <TextField label="From" name="from" type="datetime-local" defaultValue={localTime(fromMs)} required />
      <TextField label="To" name="to" type="datetime-local" defaultValue={localTime(toMs)} required />
    </FormDialog>
  );
}

import { CloudOff, LoaderCircle } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { useStatus } from '../data/api.ts';
import type { Loaded } from '../data/resource.ts';
import { Empty, Notice } from './surfaces.tsx';

/** The loading, failed and out-of-date states of anything that comes from the API. */
export function Await<T>({
  loaded,
  children,
}: {
  loaded: Loaded<T>;
  children(data: T): ComponentChildren;
}): JSX.Element {
  const { data, error } = loaded;
  if (data === undefined) {
    return error ? (
      <Empty icon={CloudOff} title="This could not be loaded">
        {error.message} Trying again…
      </Empty>
    ) : (
      <Loading />
    );
  }
  return (
    <>
      {error && <OutOfDate reason={error.message} />}
      {children(data)}
    </>
  );
}

export function Loading(): JSX.Element {
  return (
    <div class="empty loading" role="status">
      <LoaderCircle /> Loading…
    </div>
  );
}

/** When the whole connection is lost, the shell's banner says it once for all. */
function OutOfDate({ reason }: { reason: string }): JSX.Element | null {
  return useStatus().error ? null : <Notice tone="warn">This is out of date. {reason}</Notice>;
}

import { CloudOff, RotateCw } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import type { Answer } from '../data/answer.ts';
import { Loading } from './await.tsx';
import { Empty } from './surfaces.tsx';

/** As `Await`, for data that does not try again by itself. */
export function AwaitAnswer<T>({
  loaded: { data, error, isPending, askAgain },
  children,
}: {
  loaded: Answer<T>;
  children(data: T): ComponentChildren;
}): JSX.Element {
  if (isPending) return <Loading />;
  if (!error) return <>{data && children(data)}</>;
  return (
    <Empty icon={CloudOff} title={error.message}>
      <button type="button" class="button" onClick={askAgain}>
        <RotateCw /> Try again
      </button>
    </Empty>
  );
}

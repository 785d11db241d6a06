import type { JSX } from 'preact';
import { useAnswer } from '../data/answer.ts';
import { Loading } from './await.tsx';
import { Notice } from './surfaces.tsx';

/** A view whose code is fetched when it is first shown. */
export function lazy<Props extends object>(
  load: () => Promise<(props: Props) => JSX.Element>,
): (props?: Props) => JSX.Element {
  let View: ((props: Props) => JSX.Element) | undefined;
  return function Lazy(props = {} as Props): JSX.Element {
    const { error } = useAnswer('', async () => (View ??= await load()));
    if (View) return <View {...props} />;
    return error ? <Notice tone="bad">This view could not be loaded. Reload the page.</Notice> : <Loading />;
  };
}

import { useEffect, useState } from 'preact/hooks';
import { serverNowMs } from './clock.ts';
import type { ApiError } from './http.ts';
import type { Loaded } from './resource.ts';

export interface Answer<T> extends Loaded<T> {
  /** When `data` came. */
  readonly at?: string;
  /** While this is true, `data` is the answer to the question before. */
  readonly isPending: boolean;
  askAgain(): void;
}

/**
 * Data that is asked for once, because it costs the mesh airtime or cannot change. `key` must name everything that `ask`
 * depends on; without a key, nothing is asked.
 */
export function useAnswer<T>(key: string | undefined, ask: () => Promise<T>): Answer<T> {
  const [round, setRound] = useState(0);
  const [reply, setReply] = useState<Loaded<T> & { question?: string; at?: string }>({});
  const question = key === undefined ? undefined : `${round} ${key}`;
  useEffect(() => {
    if (question === undefined) return setReply({});
    let isWanted = true;
    ask().then(
      (data) => isWanted && setReply({ question, data, at: new Date(serverNowMs()).toISOString() }),
      (error: ApiError) => isWanted && setReply({ question, error }),
    );
    return () => {
      isWanted = false;
    };
  }, [question]);
  return {
    ...(question !== undefined && reply),
    isPending: question !== undefined && reply.question !== question,
    askAgain: () => setRound(round + 1),
  };
}

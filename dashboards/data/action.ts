import { useState } from 'preact/hooks';
import { messageOf } from '../../core/errors.ts';

export interface Action<Input, Result> {
  readonly busy: boolean;
  readonly result?: Result;
  readonly error?: string;
  /** Does nothing while an earlier run is under way. */
  run(input: Input): Promise<void>;
}

/** The state of something that the user sets off and waits for. */
export function useAction<Input, Result>(perform: (input: Input) => Promise<Result>): Action<Input, Result> {
  const [state, setState] = useState<Omit<Action<Input, Result>, 'run'>>({ busy: false });
  const run = async (input: Input): Promise<void> => {
    if (state.busy) return;
    setState({ busy: true });
    try {
      setState({ busy: false, result: await perform(input) });
    } catch (error) {
      setState({ busy: false, error: messageOf(error) });
    }
  };
  return { ...state, run };
}

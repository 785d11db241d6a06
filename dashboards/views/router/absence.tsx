import { Trash2 } from 'lucide-preact';
import type { JSX } from 'preact';
import type { RouterDetail } from '../../../nms/http/api.ts';
import { useAction } from '../../data/action.ts';
import { forgetRouter } from '../../data/api.ts';
import { useRole } from '../../data/session.ts';
import { navigate } from '../../shell/navigation.ts';
import { Notice } from '../../ui/surfaces.tsx';
import { At } from '../../ui/time.tsx';

/** Why a router does not answer, what that means for its page, and the way to be rid of one that is gone for good. */
export function Absence({
  router: { address, name, problem, lastPollAt, state },
}: {
  router: RouterDetail;
}): JSX.Element {
  const isAdmin = useRole('admin');
  const forget = useAction(async () => {
    if (!confirm(`Forget ${name}, with its links and its history? This cannot be undone.`)) return;
    await forgetRouter(address);
    navigate('/routers', { replace: true });
  });
  return (
    <Notice tone={state === 'unreachable' ? 'bad' : 'neutral'}>
      <p>
        {problem && <strong>{problem} </strong>}
        {lastPollAt ? (
          <>
            What it says of itself below is from <At at={lastPollAt} />.
          </>
        ) : (
          'It is known only from other routers, so it has no history of its own and cannot be tuned.'
        )}
      </p>
      {isAdmin && (
        <button type="button" class="button" onClick={forget.run}>
          <Trash2 /> Forget this router
        </button>
      )}
      <span role="alert"> {forget.error}</span>
    </Notice>
  );
}

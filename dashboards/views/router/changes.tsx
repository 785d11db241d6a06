import type { JSX } from 'preact';
import { useChanges } from '../../data/changes.ts';
import { Paged } from '../../ui/controls.tsx';
import { Card } from '../../ui/surfaces.tsx';
import { ChangeList } from '../tuning/change-list.tsx';

export function Changes({ address }: { address: string }): JSX.Element | null {
  const changes = useChanges({ router: address, limit: 20 }).data ?? [];
  if (changes.length === 0) return null;
  return (
    <Card title="Changes">
      <Paged items={changes} pageSize={4}>
        {(page) => <ChangeList changes={page} />}
      </Paged>
    </Card>
  );
}

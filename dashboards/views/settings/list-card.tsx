import type { LucideIcon } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import type { Loaded } from '../../data/resource.ts';
import { Await } from '../../ui/await.tsx';
import { Paged } from '../../ui/controls.tsx';
import { Card, Empty } from '../../ui/surfaces.tsx';

interface Props<T> {
  title: string;
  /** What these things are for. */
  lead: ComponentChildren;
  actions: ComponentChildren;
  loaded: Loaded<readonly T[]>;
  empty: { icon: LucideIcon; title: string };
  /** Makes a `<li>`. */
  children(item: T): JSX.Element;
}

export function ListCard<T>({ title, lead, actions, loaded, empty, children }: Props<T>): JSX.Element {
  return (
    <Card title={title} actions={<div class="actions">{actions}</div>}>
      <div class="card-lead muted">{lead}</div>
      <Await loaded={loaded}>
        {(items) =>
          items.length > 0 ? (
            <Paged items={items} pageSize={20}>
              {(page) => <ul class="rows">{page.map(children)}</ul>}
            </Paged>
          ) : (
            <Empty {...empty} />
          )
        }
      </Await>
    </Card>
  );
}

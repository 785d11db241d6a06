import { CloudOff, RefreshCw, SearchX } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { NamedAddress } from '../../../nms/http/api.ts';
import type { Answer } from '../../data/answer.ts';
import { Loading } from '../../ui/await.tsx';
import { IconButton, Paged, SearchField } from '../../ui/controls.tsx';
import { RouterLink } from '../../ui/names.tsx';
import { Card, Empty } from '../../ui/surfaces.tsx';
import { Ago } from '../../ui/time.tsx';

export interface Column<Row> {
  heading: string;
  cell(row: Row): ComponentChildren;
  /** Left out on a phone. */
  isMinor?: boolean;
}

interface Props<Row> {
  title: string;
  answer: Answer<Row[]>;
  columns: readonly Column<Row>[];
  /** The title of its empty state. */
  none: string;
  compare?(a: Row, b: Row): number;
  /** What a search looks in. Without it there is none. */
  namesOf?(row: Row): (NamedAddress | null)[];
  /** How to read it. */
  children: string;
}

const PAGE_SIZE = 25;

/** A table that is read from the router when it is opened. It does not follow the router, so it says how old it is. */
export function AskedTable<Row>({ title, answer, children, ...table }: Props<Row>): JSX.Element {
  const { data, error, isPending } = answer;
  return (
    <Card title={title} actions={<AskAgain answer={answer} />}>
      <p class="card-body detail">{children}</p>
      {isPending && <Loading />}
      {!isPending && error && (
        <Empty icon={CloudOff} title="The router could not be asked">
          {error.message}
        </Empty>
      )}
      {!isPending && data && <Rows rows={data} {...table} />}
    </Card>
  );
}

export function AskAgain({ answer: { at, isPending, askAgain } }: { answer: Answer<unknown> }): JSX.Element {
  return (
    <div class="actions">
      {at && !isPending && (
        <span class="detail">
          Read <Ago at={at} />
        </span>
      )}
      <IconButton icon={RefreshCw} label="Ask the router again" onClick={() => isPending || askAgain()} />
    </div>
  );
}

function Rows<Row>({
  rows,
  columns,
  none,
  compare,
  namesOf,
}: Omit<Props<Row>, 'title' | 'answer' | 'children'> & { rows: Row[] }): JSX.Element {
  const [query, setQuery] = useState('');
  const sorted = useMemo(() => (compare ? rows.toSorted(compare) : rows), [rows]);
  const wanted = query.trim().toLowerCase();
  const matches = (named: NamedAddress | null): boolean =>
    `${named?.address ?? ''} ${named?.name ?? ''}`.toLowerCase().includes(wanted);
  const found = wanted ? sorted.filter((row) => namesOf?.(row).some(matches)) : sorted;
  const classOf = ({ isMinor }: Column<Row>): string | undefined => (isMinor ? 'wide-only' : undefined);
  return (
    <>
      {namesOf && rows.length > PAGE_SIZE && (
        <div class="table-search">
          <SearchField label="Search by name or address" value={query} onText={setQuery} />
        </div>
      )}
      {found.length === 0 ? (
        <Empty icon={SearchX} title={rows.length === 0 ? none : 'Nothing matches'} />
      ) : (
        <Paged items={found} pageSize={PAGE_SIZE}>
          {(page) => (
            <table class="table">
              <thead>
                <tr>
                  {columns.map((column) => (
                    <th key={column.heading} class={classOf(column)}>
                      {column.heading}
                    </th>
                  ))}
                </tr>
              </thead>
              <tbody>
                {page.map((row, index) => (
                  <tr key={index}>
                    {columns.map((column) => (
                      <td key={column.heading} class={classOf(column)}>
                        {column.cell(row)}
                      </td>
                    ))}
                  </tr>
                ))}
              </tbody>
            </table>
          )}
        </Paged>
      )}
    </>
  );
}

/** The router that has the address, if it is known, over the address. */
export function Named({ named }: { named: NamedAddress | null }): JSX.Element {
  if (!named) return <span class="muted">unknown</span>;
  const { address, router, name } = named;
  if (!router) return <span class="name">{address}</span>;
  return (
    <>
      <RouterLink address={router} name={name ?? router} />
      {address !== (name ?? router) && <span class="detail address">{address}</span>}
    </>
  );
}

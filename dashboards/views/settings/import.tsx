import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { InputError } from '../../../core/errors.ts';
import type { ImportResult } from '../../../nms/http/api.ts';
import { useAnswer } from '../../data/answer.ts';
import { request } from '../../data/http.ts';
import { write } from '../../data/write.ts';
import { countOf, formatNumber } from '../../format.ts';
import { formatCoordinates } from '../../mesh/coordinates.ts';
import { hrefOf } from '../../shell/navigation.ts';
import { Loading } from '../../ui/await.tsx';
import { Paged } from '../../ui/controls.tsx';
import { type Closable, FormDialog } from '../../ui/dialog.tsx';
import { Fault, SelectField, TextField } from '../../ui/form.tsx';
import { Notice } from '../../ui/surfaces.tsx';

const ENCODINGS = {
  '': 'Unicode (UTF-8 or UTF-16)',
  'windows-1252': 'Western European (Windows)',
  'windows-1250': 'Central European (Windows)',
  'windows-1251': 'Cyrillic (Windows)',
  'windows-1253': 'Greek (Windows)',
  macintosh: 'Western European (Mac)',
};

/** Shows what the NMS reads in a file before it imports any of it. */
export function ImportDialog({ onClose }: Closable): JSX.Element {
  const [file, setFile] = useState<{ bytes: Blob; serial: number }>();
  const [encoding, setEncoding] = useState<keyof typeof ENCODINGS>('');
  const path = (dryRun?: 'true'): string => hrefOf('/routers/import', { encoding, dryRun });
  const trial = useAnswer(file && `${file.serial} ${encoding}`, () =>
    request<ImportResult>('POST', path('true'), file?.bytes),
  );
  const choose = async (chosen?: File): Promise<void> => {
    // Read now, so that what is imported is what was shown. Windows calls a CSV file an Excel file.
    const bytes = chosen && new Blob([await chosen.arrayBuffer()], { type: 'text/csv' });
    setFile(bytes && { bytes, serial: performance.now() });
  };
  const submit = (): Promise<ImportResult> => {
    if (trial.error) throw new InputError('Mend the file, and choose it again.');
    return write('POST', path(), file?.bytes);
  };
  return (
    <FormDialog title="Import routers" action="Import" onSubmit={submit} onClose={onClose}>
      <TextField
        label="CSV file"
        hint="One router a row, under the headings address and, if you like, name, latitude and longitude."
        type="file"
        accept=".csv,.tsv,.txt,text/csv"
        required
        // Or choosing the same file again, once it is mended, would go unnoticed.
        onClick={(event) => {
          event.currentTarget.value = '';
          setFile(undefined);
        }}
        onChange={(event) => void choose(event.currentTarget.files?.[0])}
      />
      {trial.isPending ? <Loading /> : <Fault text={trial.error?.message} />}
      {(encoding || /encoding/i.test(trial.error?.message ?? '')) && (
        <SelectField label="The file’s encoding" options={ENCODINGS} value={encoding} onPick={setEncoding} />
      )}
      {!trial.isPending && trial.data && <Outlook {...trial.data} />}
    </FormDialog>
  );
}

function Outlook({ routers, ignoredColumns }: ImportResult): JSX.Element {
  const added = routers.filter(({ outcome }) => outcome === 'added').length;
  return (
    <>
      <p role="status">
        <strong>
          {countOf(added, 'router')} will be added, and {formatNumber(routers.length - added)} updated.
        </strong>
      </p>
      {ignoredColumns.length > 0 && (
        <Notice tone="warn">
          These columns are not used: <bdi>{ignoredColumns.join(', ')}</bdi>
        </Notice>
      )}
      <div class="card">
        <Paged items={routers} pageSize={5}>
          {(page) => (
            <ul class="rows">
              {page.map(({ address, name, location, ownCredentials, outcome }) => (
                <li key={address} class="row">
                  <div class="row-main">
                    <bdi class="name">{name ?? address}</bdi>
                    <span class="detail">
                      {[name && address, location && formatCoordinates(location), ownCredentials && 'own login']
                        .filter(Boolean)
                        .join(' · ')}
                    </span>
                  </div>
                  <span class="muted">{outcome === 'added' ? 'New' : 'Known'}</span>
                </li>
              ))}
            </ul>
          )}
        </Paged>
      </div>
    </>
  );
}

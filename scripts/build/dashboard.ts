import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { type BuildOptions, build, type Metafile } from 'esbuild';
import { noticesOf, packagesIn } from './notices.ts';

/** Writes `index.html`, `licenses.txt` and `assets/`, whose names hold a hash of their content. */
export async function buildDashboard(root: string, outDir: string): Promise<void> {
  const bundle = async (entries: string[], options: BuildOptions): Promise<Metafile> => {
    const { outputFiles, metafile } = await build({
      absWorkingDir: root,
      entryPoints: entries.map((entry) => `dashboards/${entry}`),
      // Nothing is written here. A fixed name keeps the hashes the same from build to build.
      outdir: 'assets',
      entryNames: '[name]-[hash]',
      publicPath: '/assets',
      bundle: true,
      minify: true,
      target: ['es2022', 'chrome111', 'firefox115', 'safari16.4'],
      loader: { '.woff2': 'file', '.svg': 'copy' },
      logLevel: 'warning',
      ...options,
      write: false,
      metafile: true,
    });
    for (const { path, contents } of outputFiles ?? []) write(join(outDir, 'assets', basename(path)), contents);
    return metafile as Metafile;
  };

  const worker = await bundle(['graph/layout-worker.ts'], { format: 'iife' });
  const app = await bundle(['main.tsx', 'styles/main.css', 'icon.svg'], {
    format: 'esm',
    splitting: true,
    define: { LAYOUT_WORKER_URL: JSON.stringify(urlOf(worker, 'graph/layout-worker.ts')) },
  });
  const page = readFileSync(join(root, 'dashboards/index.html'), 'utf8');
  write(
    join(outDir, 'index.html'),
    page.replace(/"\.\/([^"]+)"/g, (_, entry: string) => `"${urlOf(app, entry)}"`),
  );
  write(join(outDir, 'licenses.txt'), noticesOf(root, packagesIn([worker, app])));
}

function urlOf({ outputs }: Metafile, entry: string): string {
  const source = `dashboards/${entry}`;
  const found = Object.entries(outputs).find(([, { inputs }]) => source in inputs);
  if (!found) throw new Error(`the build made nothing of ${source}`);
  return `/${found[0]}`;
}

function write(path: string, contents: Uint8Array | string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, contents);
  if (path.endsWith('.woff2')) return;
  writeFileSync(`${path}.gz`, gzipSync(contents, { level: 9 }));
  writeFileSync(`${path}.br`, brotliCompressSync(contents));
}

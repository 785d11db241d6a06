import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from './support/needs.ts';

const listed = (folder: string, ending: string) =>
  readdirSync(join(ROOT, folder)).flatMap((file) => (file.endsWith(ending) ? join(folder, file) : []));
const PAGES = ['README.md', ...listed('docs', '.md')];

const textOf = (page: string) => readFileSync(join(ROOT, page), 'utf8');
const proseOf = (page: string) => textOf(page).replace(/^```[\s\S]*?^```/gm, '');
const found = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map((match) => match[1]);
const anchorsOf = (page: string) =>
  found(proseOf(page), /^#+ (.*)/gm).map((title) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

it.each(PAGES)('%s links only to what exists', (page) => {
  const broken = found(proseOf(page), /\]\((?!https?:)([^)]+)\)/g).filter((link) => {
    const [file, anchor] = link.split('#');
    const target = file ? join(dirname(page), file) : page;
    return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
  });
  const paths = found(textOf(page), /(?<![\w/.-])((?:bench|test|packaging|scripts)\/[\w/.-]*\.\w+)/g);
  expect([...broken, ...paths.filter((path) => !existsSync(join(ROOT, path)))]).toEqual([]);
});

it('lists every page in the README, and every benchmark on its page', () => {
  const benchmarks = found(listed('bench', '.ts').join(' '), /bench\/(?!main\.)([\w-]+)/g);
  expect(PAGES.slice(1).filter((page) => !textOf('README.md').includes(`(${page})`))).toEqual([]);
  expect(benchmarks.filter((name) => !textOf('docs/benchmarks.md').includes(`\`${name}\``))).toEqual([]);
});

import { ArrowLeft } from 'lucide-preact';
import type { JSX } from 'preact';

export function BackLink({ href, children }: { href: string; children: string }): JSX.Element {
  return (
    <a class="back-link" href={href}>
      <ArrowLeft /> {children}
    </a>
  );
}

import type { LucideIcon } from 'lucide-preact';
import type { JSX } from 'preact';
import type { Status } from '../../nms/http/api.ts';

/** An entry of the main menu, and the URLs under it. */
export interface Section {
  label: string;
  path: string;
  icon: LucideIcon;
  view: () => JSX.Element;
  /** The view at `path/ID`. */
  itemView?: (props: { id: string }) => JSX.Element;
  /** Shown beside the label unless it is zero. */
  count?: (status: Status) => number;
}

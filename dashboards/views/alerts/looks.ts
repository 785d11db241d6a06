import {
  Activity,
  ArrowLeftRight,
  CirclePause,
  Copy,
  Cpu,
  KeyRound,
  type LucideIcon,
  Router,
  ShieldX,
  Split,
  TrendingUp,
  Unplug,
} from 'lucide-preact';
import type { AlertKind, Severity } from '../../../nms/http/api.ts';
import type { Tone } from '../../ui/tone.ts';

export const KIND_ICONS: Record<AlertKind, LucideIcon> = {
  'neighbor-flapping': Activity,
  unreachable: Unplug,
  'unstable-router': Router,
  'access-refused': KeyRound,
  'messages-refused': ShieldX,
  'duplicate-address': Copy,
  'link-switching': ArrowLeftRight,
  'two-hop-switching': Split,
  'frequency-change': TrendingUp,
  'recalculation-storm': Cpu,
  'polling-stalled': CirclePause,
};

export const SEVERITIES: Record<Severity, { label: string; tone: Tone }> = {
  critical: { label: 'Critical', tone: 'bad' },
  warning: { label: 'Warning', tone: 'warn' },
  notice: { label: 'Notice', tone: 'info' },
};

export const alertHref = (id: number): string => `/alerts?alert=${id}`;

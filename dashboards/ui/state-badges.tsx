/** The words, icon and tone of every state, so that a state reads the same everywhere. */
import {
  Activity,
  ArrowRight,
  Check,
  CircleDashed,
  type LucideIcon,
  Signal,
  SignalLow,
  SignalMedium,
  X,
} from 'lucide-preact';
import type { JSX } from 'preact';
import type { NeighborState, RouterState } from '../../nms/http/api.ts';
import type { Condition, Link } from '../mesh/mesh.ts';
import { Badge } from './surfaces.tsx';
import type { Tone } from './tone.ts';

interface Look {
  label: string;
  meaning: string;
  tone: Tone;
  icon: LucideIcon;
}

export const ROUTER_STATES: Record<RouterState, Look> = {
  up: { label: 'Up', meaning: 'It answers polls', tone: 'good', icon: Check },
  unreachable: { label: 'Unreachable', meaning: 'It has stopped answering', tone: 'bad', icon: X },
  unmanaged: { label: 'Unmanaged', meaning: 'Known only from other routers', tone: 'neutral', icon: CircleDashed },
};

export const CONDITIONS: Record<Condition, Look> = {
  good: { label: 'Good', meaning: 'It costs no more than is usual in this mesh', tone: 'good', icon: Signal },
  fair: { label: 'Fair', meaning: 'It costs more than is usual in this mesh', tone: 'neutral', icon: SignalMedium },
  weak: {
    label: 'Weak',
    meaning: 'It costs at least twice what is usual in this mesh',
    tone: 'neutral',
    icon: SignalLow,
  },
  flapping: { label: 'Flapping', meaning: 'It keeps dropping', tone: 'warn', icon: Activity },
  down: { label: 'Down', meaning: 'It does not work now', tone: 'bad', icon: X },
};

export const NEIGHBOR_STATES: Record<NeighborState, Look> = {
  symmetric: { label: 'Up', meaning: 'Symmetric: each hears the other', tone: 'good', icon: Check },
  asymmetric: { label: 'One-way', meaning: 'Asymmetric: only one hears the other', tone: 'warn', icon: ArrowRight },
  down: CONDITIONS.down,
};

export function StateBadge({ look: { label, meaning, tone, icon } }: { look: Look }): JSX.Element {
  return (
    <Badge tone={tone} icon={icon}>
      <span title={meaning}>{label}</span>
    </Badge>
  );
}

export function RouterBadge({ state }: { state: RouterState }): JSX.Element {
  return <StateBadge look={ROUTER_STATES[state]} />;
}

export function LinkBadge({ link }: { link: Link }): JSX.Element {
  return <StateBadge look={CONDITIONS[link.condition]} />;
}

/** The words, icon and tone of every state, so that a state reads the same everywhere. */
import {
  Activity,
  ArrowRight,
  Check,
  CircleDashed,
  Globe,
  type LucideIcon,
  Radio,
  Signal,
  SignalLow,
  SignalMedium,
  Unplug,
  X,
} from 'lucide-preact';
import type { JSX } from 'preact';
import type { NeighborState, RouterState } from '../../nms/http/api.ts';
import { type Condition, type Link, ROLES, type Role, type Router } from '../mesh/mesh.ts';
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

export const ROLE_LOOKS: Record<Role, Look> = {
  gateway: { label: 'Gateway', meaning: 'It offers a way to the Internet', tone: 'info', icon: Globe },
  mpr: { label: 'MPR', meaning: 'Multipoint relay: a neighbor has chosen it to relay', tone: 'neutral', icon: Radio },
  cutOff: { label: 'Cut off', meaning: 'No working link leads to it', tone: 'bad', icon: Unplug },
};

export const CONDITIONS: Record<Condition, Look> = {
  good: { label: 'Good', meaning: 'At least 90% of packets arrive, or its cost is usual', tone: 'good', icon: Signal },
  fair: {
    label: 'Fair',
    meaning: 'At least 70% of packets arrive, or it costs more than usual',
    tone: 'neutral',
    icon: SignalMedium,
  },
  weak: {
    label: 'Weak',
    meaning: 'Under 70% of packets arrive, or it costs twice the usual',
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

export function RoleBadges({ router }: { router: Router }): JSX.Element {
  return <>{ROLES.map((role) => router[role] && <StateBadge key={role} look={ROLE_LOOKS[role]} />)}</>;
}

export function LinkBadge({ link }: { link: Link }): JSX.Element {
  return <StateBadge look={CONDITIONS[link.condition]} />;
}

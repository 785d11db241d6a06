/** Writable scalars that are saved, and that only management reads. */
import type { Scalar } from '../../../mibs/define.ts';
import type { Context } from '../context.ts';
import type { Settings } from './settings.ts';

export function settingOf(settings: Settings, scalar: Scalar<number>): number {
  return (settings.scalars[scalar.name] ?? scalar.default) as number;
}

/** `given` is its value unless it was SET. Writing that value forgets the SET. `check` may throw a SetRefusal. */
export function serveSetting<T extends number | string>(
  { tree, configuration, draftOf }: Context,
  scalar: Scalar<T>,
  { given = () => scalar.default, check }: { given?: () => T | undefined; check?: (settings: Settings) => void } = {},
): void {
  tree.scalar(scalar, {
    read: () => (configuration.settings.scalars[scalar.name] as T | undefined) ?? given(),
    write(value, set) {
      const { settings, checks } = draftOf(set);
      if (value === given()) delete settings.scalars[scalar.name];
      else settings.scalars[scalar.name] = value;
      if (check) checks.push(() => check(settings));
    },
  });
}

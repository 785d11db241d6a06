import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { describeWith, findProgram, ROOT } from '../support/needs.ts';

describeWith({ programs: ['systemd-analyze'] }, 'the systemd units', () => {
  const analyze = (...args: string[]) =>
    execFileSync('sh', ['-c', '"$@" 2>&1', '-', `${findProgram('systemd-analyze')}`, ...args], { encoding: 'utf8' });

  it.each(['meshwarden-agent', 'meshwarden-nms'])('%s is valid and hardened', (name) => {
    const unit = join(ROOT, `packaging/${name}.service`);
    expect(analyze('verify', unit)).not.toContain(name);
    expect(analyze('security', '--offline=true', '--threshold=25', unit)).toContain('OK');
  });
});

import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { describeWith, findProgram, ROOT } from '../support/needs.ts';

describeWith({ programs: ['systemd-analyze'] }, 'the systemd unit', () => {
  const analyze = (...args: string[]) =>
    execFileSync('sh', ['-c', '"$@" 2>&1', '-', `${findProgram('systemd-analyze')}`, ...args], { encoding: 'utf8' });
  const unit = join(ROOT, 'packaging/meshwarden-agent.service');

  it('is valid and hardened', () => {
    expect(analyze('verify', unit)).not.toContain('meshwarden-agent');
    expect(analyze('security', '--offline=true', '--threshold=25', unit)).toContain('OK');
  });
});

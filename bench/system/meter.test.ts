import { describe, expect, it } from 'vitest';
import { meter } from './meter.ts';
import { Program } from './program.ts';

describe.skipIf(process.platform !== 'linux')('the meter', () => {
  it('counts the CPU time and memory of a grandchild that has ended', async () => {
    const grandchild = `
      const held = Buffer.alloc(200 * 2 ** 20, 1);
      const used = () => process.cpuUsage().user + process.cpuUsage().system;
      for (const start = used(); used() < start + 600_000; );
      console.log(held.length);`;
    const child = `require('child_process').execFileSync(process.execPath, ['-e', ${JSON.stringify(grandchild)}])`;
    const program = new Program('child', [process.execPath, '-e', child]);
    const usage = await meter(
      () => [program.pid],
      () => program.output(),
    );
    expect(usage.cpuSeconds).toBeGreaterThan(0.55);
    expect(usage.cpuSeconds).toBeLessThan(usage.seconds * 2 + 0.1);
    expect(usage.peakProcessMb).toBeGreaterThan(200);
    expect(usage.peakResidentMb).toBeGreaterThan(usage.peakProcessMb);
  });
});

import { fileURLToPath } from 'node:url';
import { expect, it, vi } from 'vitest';
import { buildBundledJob } from './job-bundle.ts';

const build = (code: string) =>
  buildBundledJob({ code, requireFrom: fileURLToPath(import.meta.url), workingDirectory: '.' }, {});

it('sends what a bundle prints to standard error, and gives standard output back when it throws', () => {
  const { write } = process.stdout;
  const stderr = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  try {
    expect(() => build("process.stdout.write('loading'); throw new Error('no');")).toThrow('no');
    expect(stderr).toHaveBeenCalledWith('loading');
    expect(process.stdout.write).toBe(write);
  } finally {
    stderr.mockRestore();
  }
});

it('requires from the given place, and names the bundle in stacks', () => {
  expect(() => build("throw new Error(require('../package.json').name);")).toThrow(
    expect.objectContaining({ message: '@sangam/plan', stack: expect.stringContaining('sangam-job-bundle:1:') }),
  );
});

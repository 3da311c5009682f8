import { expect, it } from 'vitest';
import { readSource, sinkDriver } from '../test-support/drivers.ts';

it.each(['pigeon', 'constructor'])('refuses the system %s, which it has no driver for', async (system) => {
  const refusal = { code: 'SANGAM_INVALID_JOB', message: expect.stringContaining(`uses the connector '${system}'`) };
  await expect(readSource({ system })).rejects.toMatchObject(refusal);
  await expect(sinkDriver({ system })).rejects.toMatchObject(refusal);
});

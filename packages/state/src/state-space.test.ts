import { expect, it } from 'vitest';
import { entry, log, Subtask } from '../test-support/fixture.ts';
import { KeyTimeBuffer } from './buffers/key-time-buffer.ts';

/** Saves one record, a count and a progress, and restores them into an operator that opens what is given. */
async function restoreAs({ logId = log('left'), tally = 'rows', progress = 'loaded' }, mayLapse?) {
  let opens = { logId: log('left'), tally: 'rows', progress: 'loaded' };
  const subtask = new Subtask((space) => {
    space.tally(opens.tally);
    space.progress(opens.progress);
    return new KeyTimeBuffer(space, opens.logId, (time) => time);
  });
  subtask.state.add(entry('a', 0, 'value'));
  const saved = await subtask.checkpoint();
  opens = { logId, tally, progress };
  await subtask.restore([saved], 0, 1, mayLapse);
  return subtask.state.estimatedCount;
}

it('restores what is opened under the same names', async () => {
  expect(await restoreAs({})).toBe(1);
});

it.each([
  [{ logId: log('renamed') }, 'the log "left"'],
  [{ logId: log('left', 2) }, 'the log "left" in version 1'],
  [{ tally: 'renamed' }, 'the count "rows"'],
  [{ progress: 'renamed' }, 'the progress "loaded"'],
])('refuses state that nobody opens: %j', async (opens, what) => {
  await expect(restoreAs(opens)).rejects.toMatchObject({
    code: 'SANGAM_INCOMPATIBLE_STATE',
    message: expect.stringContaining(`The saved state of "op" holds ${what}, which`),
  });
});

it('lets a progress lapse where the task says that it may', async () => {
  expect(await restoreAs({ progress: 'renamed' }, (name) => name === 'loaded')).toBe(1);
});

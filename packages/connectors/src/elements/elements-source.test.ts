import { fromElements } from 'sangam';
import { expect, it } from 'vitest';
import { readSource } from '../../test-support/drivers.ts';

it('reads on from any element', async () => {
  const source = fromElements(Array.from({ length: 2500 }, (_, index) => index));
  const { steps } = await readSource(source);
  const { records } = await readSource(source, {}, [steps[1233].after]);
  expect([records[0], records.length]).toEqual([1234, 1266]);
  await expect(readSource(fromElements([1]), {}, [steps[5].after])).rejects.toThrow('now has only 1');
});

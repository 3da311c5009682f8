import { openStorage, readSavepoint } from '@sangam/storage';
import { printJson, printResult } from '../output/streams.ts';
import { table } from '../output/table.ts';
import type { JsonFlag } from '../program/flags.ts';

export async function inspect(location: string, flags: JsonFlag): Promise<void> {
  const { operators } = await readSavepoint(await openStorage(location));
  if (flags.json) printJson(operators.map(({ id, signature }) => ({ id, signature })));
  else
    printResult(
      table(
        ['OPERATOR', 'STATE'],
        operators.map(({ id, signature }) => [id, signature]),
      ),
    );
}

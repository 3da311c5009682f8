import type { Context } from '../context.ts';
import { jobArguments, sangam } from '../engines/sangam.ts';
import { SIZES, scaled } from '../sizes.ts';
import { workFolder } from '../system/folders.ts';
import { meter } from '../system/meter.ts';
import type { Cliff } from './cliff.ts';

async function peakMb({ setup, scale }: Context, fullTrades: number): Promise<number> {
  const hundreds = scaled(fullTrades / 100, scale);
  const flags = jobArguments('daily-sum', { trades: 100 * hundreds }, setup, 1);
  const command = sangam(['run', ...flags, '--state-dir', workFolder('state')]);
  const output = command.output();
  const { peakResidentMb } = await meter(
    () => [command.pid],
    () => output,
  );
  const [given, expected] = [(await output).trim(), `${100 * hundreds} ${4950 * hundreds}`];
  if (given !== expected) throw new Error(`The daily count and sum are "${given}", and not "${expected}".`);
  return peakResidentMb;
}

export const DAILY_SUM: Cliff = {
  hard: 'A daily sum over 100 million records of one key',
  easy: '10 million',
  unit: 'peak resident MB',
  limit: { times: 1.25 },
  measure: async (context) => ({
    easy: await peakMb(context, SIZES.cliffs.dailyTrades / 10),
    hard: await peakMb(context, SIZES.cliffs.dailyTrades),
  }),
};

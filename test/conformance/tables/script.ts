import { z } from 'zod';
import { Random } from '../../simulation/random.ts';

export const TABLES = ['first', 'second', 'third'] as const;
export const INPUTS = [...TABLES, 'records'] as const;
/** The first three are joins by foreign key, and the others join `records` with a table. */
export const JOINS = ['inner', 'left', 'chain', 'stream-inner', 'stream-left', 'stream-joined'] as const;

/** An input, a key, and a row as `id>foreign key` or null for a delete. */
const messageSchema = z.tuple([z.enum(INPUTS), z.string().nullable(), z.string().nullable()]);
/** Each step's messages are sent at once. Then the engine comes to rest. */
const scriptSchema = z.object({ seed: z.int(), steps: z.array(z.array(messageSchema)) });
/** What each join's output compacts to. The results of a stream are under their record's id. */
export const resultsSchema = z.record(z.enum(JOINS), z.record(z.string(), z.string()));
export const exchangeSchema = z.object({ script: scriptSchema, kafkaStreams: z.array(resultsSchema) });

export type Message = z.infer<typeof messageSchema>;
export type Script = z.infer<typeof scriptSchema>;
export type Results = z.infer<typeof resultsSchema>;
export type Exchange = z.infer<typeof exchangeSchema>;

const ROUNDS = 3;

/** Rounds of changes and then records. Keys and ids begin with the seed, so that scripts can share topics. */
export function randomScript(seed: number): Script {
  const random = new Random(seed);
  const keys = Array.from({ length: random.int(2, 6) }, (_, n) => `${seed}:k${n}`);
  let count = 0;
  const row = (foreignKey: string): string => `${seed}:${count++}>${foreignKey}`;
  const change = (): Message => [
    random.pick(['first', 'first', 'first', 'second', 'second', 'third']),
    random.chance(0.03) ? null : random.pick(keys),
    random.chance(0.2) ? null : row(random.chance(0.15) ? '' : random.pick(keys)),
  ];
  const round = (): Message[][] => [
    Array.from({ length: random.int(1, 40) }, change),
    [...keys, null].map((key) => ['records', key, row('')]),
  ];
  return { seed, steps: Array.from({ length: ROUNDS }, round).flat() };
}

export function randomScripts(firstSeed: number, count: number): Script[] {
  return Array.from({ length: count }, (_, index) => randomScript(firstSeed + index));
}

export function resultsOf(rowsOf: (join: (typeof JOINS)[number]) => Iterable<[string, string]>): Results {
  return resultsSchema.parse(Object.fromEntries(JOINS.map((join) => [join, Object.fromEntries(rowsOf(join))])));
}

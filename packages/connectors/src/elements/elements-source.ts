import type { SourceSystems } from '@sangam/api';
import { SangamError } from '@sangam/base';
import { z } from 'zod';
import type { DriverContext, SourceDriver, Split } from '../driver/source-driver.ts';
import { readStored } from '../driver/stored-format.ts';
import { decodedRecords } from '../formats/decoded-records.ts';

const BATCH_RECORDS = 1000;
const positionSchema = z.object({ version: z.literal(1), next: z.int().min(0) });
const positionAt = (next: number): z.infer<typeof positionSchema> => ({ version: 1, next });

export function elementsSource({ elements }: SourceSystems['elements'], { name }: DriverContext): SourceDriver {
  const total = elements.length;
  const nextOf = ({ position }: Split): number =>
    readStored(positionSchema, 1, position, `The position of source '${name}'`).next;
  return {
    hasMore: (split) => nextOf(split) < total,
    discover: async (_, known) => (known.length > 0 ? [] : [{ id: 'elements', position: positionAt(0) }]),
    open(split) {
      let next = nextOf(split);
      if (next > total) {
        throw new SangamError(
          'SANGAM_INCOMPATIBLE_STATE',
          `Source '${name}' had read ${next} elements, but it now has only ${total}. Give it a new name to start again.`,
        );
      }
      return {
        async next() {
          if (next === total) return null;
          const start = next;
          next = Math.min(total, start + BATCH_RECORDS);
          return {
            ...decodedRecords(elements.slice(start, next)),
            place: (index) => `element ${start + index + 1}`,
            position: positionAt(next),
            positionAfter: (index) => positionAt(start + index + 1),
            caughtUp: next === total,
            loaded: next === total,
            progress: { done: next, total },
          };
        },
      };
    },
    close: async () => {},
  };
}

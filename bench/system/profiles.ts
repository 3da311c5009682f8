import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { z } from 'zod';

const FUNCTIONS_SHOWN = 30;

const profileSchema = z.object({
  nodes: z.array(
    z.object({
      hitCount: z.number().default(0),
      callFrame: z.object({ functionName: z.string(), url: z.string(), lineNumber: z.number() }),
    }),
  ),
});

/** The functions with the most time of their own, over the slots' profiles in a folder. */
export function summarizeProfiles(directory: string): string {
  const files = readdirSync(directory).filter((name) => /^slot.*\.cpuprofile$/.test(name));
  const hits = new Map<string, number>();
  for (const file of files) {
    const { nodes } = profileSchema.parse(JSON.parse(readFileSync(join(directory, file), 'utf8')));
    for (const { hitCount, callFrame } of nodes) {
      const { functionName, url, lineNumber } = callFrame;
      const place = `${functionName || '(anonymous)'} ${url && `${basename(url)}:${lineNumber + 1}`}`;
      hits.set(place, (hits.get(place) ?? 0) + hitCount);
    }
  }
  const total = [...hits.values()].reduce((sum, count) => sum + count, 0);
  const lines = [...hits]
    .sort(([, a], [, b]) => b - a)
    .slice(0, FUNCTIONS_SHOWN)
    .map(([place, count]) => `${((100 * count) / total).toFixed(1).padStart(6)}%  ${place}`);
  return [`Own time over ${files.length} slot profiles in ${directory}`, ...lines].join('\n');
}

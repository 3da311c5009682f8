import type { RunFlags } from '../options/flags.ts';
import type { RunAudience } from '../run-audience.ts';
import { prepareSubmission } from '../submission.ts';

export async function run(file: string, flags: RunFlags, audience?: RunAudience): Promise<void> {
  // esbuild works in a process of its own, so the engine loads in the meantime.
  const [submission, { runEmbedded }] = await Promise.all([
    prepareSubmission(file, flags),
    import('../embedded-cluster.ts'),
  ]);
  await runEmbedded(submission, flags, audience);
}

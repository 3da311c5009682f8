import { meter } from '../system/meter.ts';
import { bundled, Program } from '../system/program.ts';
import type { Engine } from './engine.ts';

export function plainLoop(): Engine {
  const script = bundled('plain-loop.ts');
  return {
    run(_job, params, inputDirectory) {
      // A young generation that holds a chunk's garbage saves most of the collector's work.
      const command = [process.execPath, '--max-semi-space-size=32', script, JSON.stringify(params)];
      const loop = new Program('The plain loop', command);
      return meter(
        () => [loop.pid],
        () => loop.output(),
        inputDirectory,
      );
    },
  };
}

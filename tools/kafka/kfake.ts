import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { ROOT } from '../build/layout.ts';
import { KafkaTestClient } from './test-client.ts';

const PROGRAM = join(ROOT, '.cache', 'go', 'kfake');

/** Three brokers of franz-go's kfake, which shares no code with Apache Kafka. Needs Go, which builds only what changed. */
export async function startKfake(): Promise<KafkaTestClient & { close(): Promise<void> }> {
  const cwd = fileURLToPath(new URL('kfake', import.meta.url));
  await promisify(execFile)('go', ['build', '-buildvcs=false', '-o', PROGRAM, '.'], { cwd });
  const child = spawn(PROGRAM, { stdio: ['pipe', 'pipe', 'inherit'] });
  const closed = once(child, 'close');
  const { value: brokers } = await createInterface(child.stdout)[Symbol.asyncIterator]().next();
  if (typeof brokers !== 'string') throw new Error('kfake ended while starting.');
  return Object.assign(new KafkaTestClient(brokers), {
    async close() {
      child.stdin.end();
      await closed;
    },
  });
}

import { spawnSync } from 'node:child_process';
import { flinkJavaArguments } from '../../tools/flink/peer.ts';
import { type Answer, answerSchema, type Script } from './script.ts';

export interface Exchange {
  script: Script;
  flink: Answer;
}

/** Runs all the scripts in one JVM. */
export async function askFlink(scripts: readonly Script[]): Promise<Exchange[]> {
  const small = ['-Xmx512m', '-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC'];
  const java = spawnSync('java', [...small, ...(await flinkJavaArguments()), 'conformance.Main'], {
    input: scripts.map((script) => `${JSON.stringify(script)}\n`).join(''),
    stdio: ['pipe', 'pipe', 'inherit'],
    encoding: 'utf8',
    maxBuffer: 500 * 2 ** 20,
  });
  const lines = (java.stdout ?? '').split('\n').filter((line) => line !== '');
  return scripts.map((script, index) => {
    const line = lines[index];
    if (line === undefined) throw new Error(`Flink ended before it answered "${script.name}".`, { cause: java.error });
    return { script, flink: answerSchema.parse(JSON.parse(line)) };
  });
}

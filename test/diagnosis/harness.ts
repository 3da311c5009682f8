import type { Finding } from '@sangam/protocol';
import { sangam, scratchFolder, startSangam } from '../../tools/command.ts';
import { waitFor } from '../../tools/wait.ts';
import { listening } from '../cli/harness.ts';

export const T0 = Date.UTC(2024, 2, 1, 9);

/** A job manager and a worker, as processes. */
export async function startCluster(slots: number) {
  const manager = await startSangam(['jobmanager', '--storage', scratchFolder(), '--port', '0', '--http-port', '0']);
  const { port, httpPort } = await listening(manager);
  const env = { SANGAM_JOBMANAGER: `127.0.0.1:${port}`, TMPDIR: scratchFolder() };
  // These tests start many slots at once, which on a small machine would pass for a hung one.
  const worker = await startSangam(['worker', '--slots', String(slots), '--slot-timeout', '60s'], { env });
  const workerUrl = `http://127.0.0.1:${(await listening(worker)).httpPort}`;
  const url = `http://127.0.0.1:${httpPort}`;

  async function command(args: string[], cwd?: string): Promise<string> {
    const { code, stdout, stderr } = await sangam(args, { env, cwd });
    if (code !== 0) throw new Error(`sangam ${args.join(' ')} failed: ${stderr}`);
    return stdout;
  }

  async function submit(source: string, ...flags: string[]) {
    const folder = scratchFolder({ 'job.ts': source });
    const id = (await command(['submit', 'job.ts', ...flags], folder)).trim();
    // Polling goes over HTTP, which costs no process.
    const page = async () => (await fetch(`${url}/api/jobs/${id}`)).json();
    const logged = () =>
      manager
        .stderr()
        .split('\n')
        .filter((line) => line.includes(id) && line.includes('"finding"') && line.endsWith('}'))
        .map((line) => JSON.parse(line));
    return {
      id,
      folder,
      page,
      logged,
      why: () => command(['why', id]),
      logs: () => command(['logs', id]),
      cancel: () => command(['cancel', id]),
      /** Waits for a finding of this code and level, and gives its text. */
      async finding(code: string, level: Finding['level']): Promise<string> {
        let findings: Finding[] = [];
        const look = async () => {
          findings = (await page()).findings;
          return findings.find((finding) => finding.code === code && finding.level === level);
        };
        const details = () => JSON.stringify(findings, null, 2);
        const { cause, cure } = await waitFor(`the ${level} ${code}`, look, { everyMs: 250, details });
        return `${cause} ${cure}`;
      },
      /** Waits until there is no finding of this code. */
      cured: (code: string) =>
        waitFor(`the end of ${code}`, async () => (await page()).findings.every((finding) => finding.code !== code), {
          everyMs: 250,
        }),
      /** Waits for the job manager to log this warning unasked. */
      warning: (code: string): Promise<{ msg: string; time: string | number }> =>
        waitFor(`${code} in the log`, () => logged().find(({ finding }) => finding === code), {
          everyMs: 250,
          details: manager.stderr,
        }),
    };
  }

  async function close(): Promise<void> {
    for (const server of [manager, worker]) {
      server.kill();
      await server.exited;
    }
  }
  return { url, workerUrl, env, command, submit, close };
}

import { scratchFolder, startProgram } from '../../tools/command.ts';
import { freePort } from '../../tools/free-port.ts';
import { waitFor } from '../../tools/wait.ts';
import { ALERTS_FILE } from './definitions.ts';

export const READ_TOKEN = 'the-token-of-prometheus';

/** A real Prometheus with the shipped rules, which scrapes these addresses with the read-only token. */
export async function startPrometheus(targets: string[], interval: string) {
  const config = {
    global: { scrape_interval: interval, evaluation_interval: interval },
    rule_files: [ALERTS_FILE],
    scrape_configs: [{ job_name: 'sangam', authorization: { credentials: READ_TOKEN }, static_configs: [{ targets }] }],
  };
  const cwd = scratchFolder({ 'config.json': JSON.stringify(config) });
  const address = `127.0.0.1:${await freePort()}`;
  const flags = ['--config.file=config.json', '--storage.tsdb.path=data', `--web.listen-address=${address}`];
  const server = startProgram('prometheus', flags, { cwd });
  const ask = async (route: string, params = {}) => {
    const answer = await (await fetch(`http://${address}/api/v1/${route}?${new URLSearchParams(params)}`)).json();
    if (answer.status !== 'success') throw new Error(`${JSON.stringify(params)}: ${answer.error}`);
    return answer.data;
  };
  const query = async (text: string) => (await ask('query', { query: text })).result;
  const isUp = async () => (await query('up == 1')).length === targets.length;
  await waitFor('Prometheus to scrape its targets', isUp, { everyMs: 250, details: server.stderr });
  return {
    ask,
    query,
    firing: async (): Promise<string[]> =>
      (await query('ALERTS{alertstate="firing"}')).map(({ metric }) => metric.alertname).sort(),
    async close() {
      server.kill('SIGKILL');
      await server.exited;
    },
  };
}

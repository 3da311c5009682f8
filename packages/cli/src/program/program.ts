import { availableParallelism } from 'node:os';
import { MAX_SAMPLE_RECORDS } from '@sangam/protocol';
import { Command, Option } from 'commander';
import {
  clientFlags,
  connectionFlags,
  deployFlags,
  flag,
  httpPortFlag,
  jobFlags,
  jsonFlag,
  parallelismValue,
  planFlags,
  serverFlags,
  slotFlags,
  textFlag,
} from '../options/flags.ts';
import { duration, httpUrl, integerFrom, location, port, portRange } from '../options/values.ts';
import { safeText } from '../output/text.ts';
import { ownManifest } from '../own-package.ts';
import type { RunAudience } from '../run-audience.ts';
import { withHttpChoice } from './run-http.ts';
import { readVariables } from './variables.ts';

const JOB_FILE = ['<job>', 'a TypeScript or JavaScript file whose default export is a job'] as const;
const JOB_ID = ['<id>', "a job's id, or its name where that is unambiguous"] as const;

const FIRST_STEPS = `
First steps:
  sangam init demo && cd demo
  sangam run job.ts

"sangam <command> --help" lists a command's flags.`;

const VARIABLES = `
Each flag has a variable too: SANGAM_JOBMANAGER for --jobmanager, and so on.`;

/** Each command's code is loaded only when it runs. */
export function createProgram(audience?: RunAudience): Command {
  const program = new Command('sangam')
    .description('Joins streams by key and time, exactly once.')
    .version(ownManifest().version, '-v, --version', 'print the version')
    .helpOption('-h, --help', 'print this help')
    .helpCommand('help [command]', "print a command's help")
    .addHelpText('after', FIRST_STEPS)
    .configureOutput({ outputError: (text, write) => write(safeText(text)) })
    .configureHelp({
      subcommandTerm: (command) => `${command.name()} ${command.usage().replace('[options]', '').trim()}`,
    })
    .exitOverride()
    .hook('preAction', (_, command) => readVariables(command, process.env));

  const add = (name: string, description: string, options: Option[] = []): Command => {
    const command = program.command(name).description(description);
    for (const option of options) command.addOption(option);
    return options.length > 0 ? command.addHelpText('after', VARIABLES) : command;
  };
  const addForJob = (name: string, description: string, ...options: Option[]): Command =>
    add(name, description, [...options, ...clientFlags()]).argument(...JOB_ID);

  program.commandsGroup('On this machine:');
  add('init', 'write a small project: a job, sample data and a test')
    .argument('[dir]', 'where to write it', '.')
    .action(async (directory) => (await import('../commands/init.ts')).init(directory));
  add('run', 'run a job on an embedded cluster', [
    textFlag('--state-dir <dir>', 'keep checkpoints here, so that the same command resumes the job'),
    ...jobFlags(),
    ...slotFlags(),
    new Option('--dashboard', 'serve the dashboard on loopback while the job runs'),
    httpPortFlag('serve the dashboard, /healthz, /readyz and /metrics on this port', '8081'),
    ...serverFlags({ token: true, logLevel: 'warn' }),
  ])
    .argument(...JOB_FILE)
    .action(async (file, flags, command) =>
      (await import('../commands/run.ts')).run(file, withHttpChoice(flags, command), audience),
    );
  add('plan', "print a job's operators, chains, exchanges and subtasks", [...planFlags(), jsonFlag()])
    .argument(...JOB_FILE)
    .action(async (file, flags) => (await import('../commands/plan.ts')).plan(file, flags));
  add('inspect', 'show what a savepoint holds, with no cluster', [
    textFlag('--operator <id>', "show this operator's buffered rows, state and timers"),
    textFlag('--key <key>', 'show the entries of this key, given as text or as JSON'),
    flag('--limit <n>', 'the most entries to show for each operator', integerFrom(1, 1_000_000), '100'),
    jsonFlag(),
  ])
    .argument('<savepoint>', "a savepoint's location, or the state directory of a run")
    .action(async (location, flags) => (await import('../commands/inspect.ts')).inspect(location, flags));

  program.commandsGroup('Servers:');
  add('jobmanager', 'schedule jobs, coordinate their checkpoints and serve the dashboard', [
    textFlag(
      '--storage <location>',
      'where jobs and checkpoints are kept: a directory or s3://bucket/prefix (required)',
    ),
    new Option('--standby', 'wait while another job manager is alive on the storage, and take over when it is not'),
    flag('--port <port>', 'the gRPC port; 0 picks a free port', port, '6123'),
    httpPortFlag('the port of the dashboard, /healthz, /readyz and /metrics', '8081'),
    flag('--shutdown-grace <duration>', 'how long the jobs get to take a checkpoint on SIGTERM', duration, '10s'),
    ...serverFlags({ token: true }),
  ]).action(async (flags) => (await import('../commands/jobmanager.ts')).jobmanager(flags));
  add('worker', 'offer slots to a job manager', [
    flag('--slots <n>', 'how many slots to offer', parallelismValue).default(
      availableParallelism(),
      'one for each core',
    ),
    ...slotFlags(),
    textFlag('--advertise-host <host>', 'the name or address by which other workers reach this one'),
    flag('--data-ports <first-last>', 'the ports on which slots exchange records (default: any free ones)', portRange),
    httpPortFlag('the port of /healthz, /readyz and /metrics', '0'),
    flag('--shutdown-grace <duration>', 'how long its jobs get to take a checkpoint on SIGTERM', duration, '20s'),
    ...connectionFlags(),
    ...serverFlags({ token: false }),
  ]).action(async (flags) => (await import('../commands/worker.ts')).worker(flags));

  program.commandsGroup('On a cluster:');
  const reading = () => import('../commands/reading.ts');
  const steering = () => import('../commands/steering.ts');
  add('submit', 'send a job to a cluster and print its id', [
    new Option('--wait', 'stay until the job ends, and fail if it does'),
    ...jobFlags(),
    ...clientFlags(),
  ])
    .argument(...JOB_FILE)
    .action(async (file, flags) => (await import('../commands/submit.ts')).submit(file, flags));
  add('deploy', 'start a job, or change the one of its name in place, and print its id', deployFlags())
    .argument(...JOB_FILE)
    .addHelpText(
      'after',
      'Defaults are for a new job. One that exists keeps the values of the flags that are left out.',
    )
    .action(async (file, flags, command) => {
      const isGiven = (name: string): boolean => (command.getOptionValueSource(name) ?? 'default') !== 'default';
      await (await import('../commands/deploy.ts')).deploy(file, flags, isGiven);
    });
  add('list', 'list the jobs', [jsonFlag(), ...clientFlags()]).action(async (flags) => (await reading()).list(flags));
  add('workers', 'list the workers and their free slots', [jsonFlag(), ...clientFlags()]).action(async (flags) =>
    (await reading()).workers(flags),
  );
  addForJob('status', "show a job's state, checkpoints and operators", jsonFlag()).action(async (id, flags) =>
    (await reading()).status(id, flags),
  );
  addForJob(
    'logs',
    "print a job's recent log",
    new Option('-f, --follow', 'go on until the job ends'),
    jsonFlag(),
  ).action(async (id, flags) => (await reading()).logs(id, flags));
  addForJob('why', 'say why results are not coming, and what to change', jsonFlag()).action(async (id, flags) =>
    (await reading()).why(id, flags),
  );
  addForJob(
    'peek',
    'print a sample of the records that an operator is giving now',
    flag('--limit <n>', 'the most records to print', integerFrom(1, MAX_SAMPLE_RECORDS), '10'),
    flag('--within <duration>', 'how long to wait for them', duration, '5s'),
    flag('--dashboard-url <url>', 'ask this dashboard, as for a job under "sangam run --dashboard"', httpUrl),
    jsonFlag(),
  )
    .argument('<operator>', 'its id, as "sangam status" shows it')
    .action(async (id, operator, flags) => (await import('../commands/peek.ts')).peek(id, operator, flags));
  addForJob(
    'savepoint',
    "copy a running job's state and print where it is",
    flag('--to <location>', 'a directory or s3://bucket/prefix that the job manager can write to (required)', location),
  ).action(async (id, flags) => (await steering()).savepoint(id, flags));
  addForJob(
    'stop',
    'stop a job with a savepoint and print where it is',
    flag('--to <location>', "where to put the savepoint (default: the job manager's storage)", location),
    new Option('--drain', 'first fire every window and event-time timer; the job cannot be resumed after that'),
  ).action(async (id, flags) => (await steering()).stop(id, flags));
  addForJob('rescale', "change a job's parallelism, keeping its id and state")
    .argument('<parallelism>', 'the new number of slots', parallelismValue)
    .action(async (id, parallelism, flags) => (await steering()).rescale(id, parallelism, flags));
  addForJob('cancel', 'end a job at once and discard its state').action(async (id, flags) =>
    (await steering()).cancel(id, flags),
  );
  addForJob('resume', 'go on with a stopped or failed job, under its id').action(async (id, flags) =>
    (await steering()).resume(id, flags),
  );
  addForJob('remove', 'forget a job that has ended, and free its storage').action(async (id, flags) =>
    (await steering()).remove(id, flags),
  );
  return program;
}

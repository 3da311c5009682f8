import { spawnSync } from 'node:child_process';
import { accessSync, constants, existsSync, readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** Debian keeps servers and network tools off an ordinary user's PATH. */
const SYSTEM_DIRECTORIES = ['/usr/sbin', '/sbin', ...binariesByVersion('/usr/lib/postgresql')];

function binariesByVersion(folder: string): string[] {
  return existsSync(folder) ? readdirSync(folder).map((version) => join(folder, version, 'bin')) : [];
}

/** The path of the first of these programs that is installed. */
export function findProgram(...names: string[]): string | undefined {
  const directories = [...(process.env.PATH ?? '').split(delimiter), ...SYSTEM_DIRECTORIES];
  return names.flatMap((name) => directories.map((directory) => join(directory, name))).find(isExecutable);
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

const installed = (...names: string[]): boolean => names.every((name) => findProgram(name) !== undefined);

const SERVICES = {
  java: {
    present: () => installed('java', 'mvn'),
    remedy: 'install a JDK (17 or later) and Maven: apt-get install default-jdk-headless maven',
  },
  mariadb: {
    present: () => installed('mariadbd', 'mariadb-install-db'),
    remedy: 'apt-get install mariadb-server',
  },
  postgres: { present: () => installed('postgres', 'initdb'), remedy: 'apt-get install postgresql' },
  chromium: { present: () => installed('chromium'), remedy: 'apt-get install chromium' },
  go: { present: () => installed('go'), remedy: 'install a current Go' },
  kcat: { present: () => installed('kcat'), remedy: 'apt-get install kcat' },
  openssl: { present: () => installed('openssl'), remedy: 'apt-get install openssl' },
  tmux: { present: () => installed('tmux'), remedy: 'apt-get install tmux' },
  python: {
    present: () => spawnSync('python3', ['-m', 'pip', '--version']).status === 0,
    remedy: 'apt-get install python3-pip',
  },
  kustomize: {
    present: () => installed('kustomize'),
    remedy: 'install kustomize: go install sigs.k8s.io/kustomize/kustomize/v5@v5.8.2',
  },
  helm: { present: () => installed('helm'), remedy: 'install Helm, such as kubernetes-helm from conda-forge' },
  prometheus: { present: () => installed('prometheus', 'promtool'), remedy: 'apt-get install prometheus' },
  mount: {
    present: () => spawnSync('unshare', ['--mount', 'true']).status === 0,
    remedy: 'run the tests as root on Linux',
  },
  netns: {
    present: () => installed('ip', 'nft') && spawnSync('unshare', ['--net', 'true']).status === 0,
    remedy: 'run the tests as root on Linux, after apt-get install iproute2 nftables',
  },
};

export type Service = keyof typeof SERVICES;

const answers = new Map<Service, boolean>();

/** For `describe.skipIf(!available('java'))`. With CI=true nothing may be skipped, so a missing service throws. */
export function available(service: Service): boolean {
  const known = answers.get(service);
  if (known !== undefined) return known;
  const { present, remedy } = SERVICES[service];
  const answer = present();
  if (!answer && process.env.CI === 'true') throw new Error(`Tests need ${service}, which is missing: ${remedy}`);
  if (!answer) console.warn(`Skipping the tests that need ${service}. To run them, ${remedy}`);
  answers.set(service, answer);
  return answer;
}

export function missingServices(): { name: string; remedy: string }[] {
  return Object.entries(SERVICES)
    .filter(([, service]) => !service.present())
    .map(([name, { remedy }]) => ({ name, remedy }));
}

import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { BuiltPackage } from '../built-package.ts';
import type { Facts } from './facts.ts';
import { typeErrors } from './package-facts.ts';
import { PARTS } from './parts.ts';
import { startScene } from './server-facts.ts';

/** What is steady within a run, but depends on how far a job had come or on how long it has waited. */
const BY_CHANCE = [
  /<stuck>(?!( body)?\.pendingCheckpoint)/,
  /<(failed|finished)>( body)?\.(reports|operators|history|checkpoints|lastCheckpoint|summary|slots)[.[]/,
  /<(failed|finished)>( body)?\.lastCheckpoint:/,
  /<(running|finished)>.*\[\]\.(code: "progress"|level: "note"|operator: null)/,
];

/** The names that a declaration file exports, with those of the files that it exports whole. */
function exportedNames(file: string): string[] {
  const text = readFileSync(file, 'utf8');
  const all = (pattern: RegExp) => [...text.matchAll(pattern)].map(([, found]) => found);
  return [
    ...all(/^export (?:declare )?(?:interface|type|function|class|const) (\w+)/gm),
    ...all(/^export (?:type )?\{(.*)\}/gm).flatMap((list) => list.match(/\w+(?=\s*(,|$))/g) ?? []),
    ...all(/^export (?:type )?\* from '(.*)\.js'/gm).flatMap((path) =>
      exportedNames(join(dirname(file), `${path}.d.ts`)),
    ),
  ];
}

async function checkProgram(release: BuiltPackage, target: string): Promise<void> {
  const used = new Set(readFileSync(join(target, 'program.ts'), 'utf8').match(/\w+/g));
  const { exports } = JSON.parse(readFileSync(join(release.root, 'package.json'), 'utf8'));
  const names = Object.values<{ types?: string }>(exports).flatMap(({ types }) =>
    types ? exportedNames(join(release.root, types)) : [],
  );
  const unused = names.filter((name) => !used.has(name));
  if (unused.length > 0) throw new Error(`program.ts does not use ${unused.join(', ')}.`);
  const errors = await typeErrors(release, target);
  if (errors) throw new Error(`program.ts does not compile against the release. ${errors}`);
}

/** Writes a release's facts into `target`, which must hold a program.ts that uses every export. */
export async function recordSurface(release: BuiltPackage, target: string): Promise<void> {
  const write = (part: string, facts: Facts) =>
    writeFileSync(join(target, `${part}.txt`), `${[...new Set(facts)].sort().join('\n')}\n`);
  await checkProgram(release, target);
  cpSync(join(release.root, 'proto'), join(target, 'proto'), { recursive: true });
  for (const [part, read] of Object.entries(PARTS)) write(part, await read(release, target));

  const scene = await startScene(release, target);
  try {
    // Only what holds at every look is pinned: a checkpoint that happens to be under way is not.
    let steady = (await scene.look()).filter((fact) => !BY_CHANCE.some((pattern) => pattern.test(fact)));
    for (let looks = 1; looks < 4; looks++) {
      await sleep(1300);
      const again = new Set(await scene.look());
      steady = steady.filter((fact) => again.has(fact));
    }
    write('servers', steady);
    write('grpc', await scene.call());
  } finally {
    await scene.close();
  }
}

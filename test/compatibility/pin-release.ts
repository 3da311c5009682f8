// Pins a release: `npx tsx test/compatibility/pin-release.ts <built checkout> surface|bundles|stored <name>`.
// What has been pinned is never recorded again.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { BuiltPackage } from './built-package.ts';
import { recordBundles } from './bundles/record.ts';
import { FIXTURES } from './rows.ts';
import { recordStoredData } from './stored/record.ts';
import { RELEASES } from './surface/facts.ts';
import { recordSurface } from './surface/record.ts';

const RECORDINGS = {
  surface: { record: recordSurface, folder: RELEASES, lastWritten: 'grpc.txt' },
  bundles: { record: recordBundles, folder: RELEASES, lastWritten: 'bundles' },
  stored: { record: recordStoredData, folder: FIXTURES, lastWritten: 'topics' },
};

const [checkout, what, name] = process.argv.slice(2);
if (name === undefined || !Object.hasOwn(RECORDINGS, what)) {
  throw new Error(
    'Give the path of a built release, what to record (surface, bundles or stored), and the name of the fixture.',
  );
}
const { record, folder, lastWritten } = RECORDINGS[what];
if (existsSync(join(folder, name, lastWritten))) throw new Error(`${name} is pinned already. Give a new name.`);
await record(new BuiltPackage(resolve(checkout)), join(folder, name));

import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from '../tools/build/layout.ts';
import { scratchFolder } from '../tools/command.ts';

const filesIn = (folder) => readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]);

it('has generated code that is current with proto/ (if not, run "npm run proto")', () => {
  const fresh = scratchFolder();
  execFileSync(process.execPath, ['--import', 'tsx', 'scripts/generate-proto.ts', fresh], { cwd: ROOT });
  expect(filesIn(join(ROOT, 'packages/transport/src/generated'))).toEqual(filesIn(fresh));
});

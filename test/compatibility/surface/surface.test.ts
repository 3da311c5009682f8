import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { BuiltPackage } from '../built-package.ts';
import { lostFacts, pinnedFacts, RELEASES } from './facts.ts';
import { typeErrors } from './package-facts.ts';
import { PARTS } from './parts.ts';
import { startScene } from './server-facts.ts';

let sangam: BuiltPackage;

beforeAll(async () => {
  sangam = await BuiltPackage.present();
});

describe.each(readdirSync(RELEASES))('of the release %s', (name) => {
  const release = join(RELEASES, name);

  it('a program that uses every export and option still compiles', async () => {
    expect(await typeErrors(sangam, release)).toBe('');
  });

  it.each(Object.keys(PARTS))('nothing in %s.txt has gone or changed', async (part) => {
    expect(lostFacts(pinnedFacts(release, part), await PARTS[part](sangam, release))).toEqual([]);
  });

  describe('with servers', () => {
    let scene: Awaited<ReturnType<typeof startScene>>;
    beforeAll(async () => {
      scene = await startScene(sangam, release);
    });
    afterAll(() => scene?.close());

    it('nothing in servers.txt has gone or changed', async () => {
      // Some fields are filled a moment later, or are different while a checkpoint is under way.
      let lost = pinnedFacts(release, 'servers');
      const look = async () => {
        lost = lostFacts(lost, await scene.look());
        return lost;
      };
      await expect.poll(look, { timeout: 45_000, interval: 300 }).toEqual([]);
    });

    it('nothing in grpc.txt has gone or changed', async () => {
      expect(lostFacts(pinnedFacts(release, 'grpc'), await scene.call())).toEqual([]);
    });
  });
});

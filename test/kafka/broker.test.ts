import { afterAll, afterEach, beforeAll, describe } from 'vitest';
import { available } from '../../tools/services.ts';
import { commandCases } from './cases/command.ts';
import { formatCases } from './cases/formats.ts';
import { hostedCases } from './cases/hosted.ts';
import { limitCases } from './cases/limits.ts';
import { securityCases } from './cases/security.ts';
import { sinkCases } from './cases/sink.ts';
import { sourceCases } from './cases/source.ts';
import { tokenCases } from './cases/tokens.ts';
import { topicChangeCases } from './cases/topic-changes.ts';
import { type Rig, startRig } from './support/rig.ts';

// The cases lie in files of their own but run from here, so that they share one broker.
describe.skipIf(!(available('java') && available('kcat') && available('openssl')))('on a real broker', () => {
  const rig = {} as Rig;
  beforeAll(async () => void Object.assign(rig, await startRig()));
  afterEach(() => rig.proxy.reset());
  afterAll(() => rig.close?.());

  sourceCases(rig);
  sinkCases(rig);
  securityCases(rig);
  tokenCases(rig);
  hostedCases(rig);
  limitCases(rig);
  topicChangeCases(rig);
  commandCases(rig);
  formatCases(rig);
});

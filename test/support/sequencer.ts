import { readFileSync } from 'node:fs';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

/** What makes a test file long, longest first, told by the tools and services that it names. */
const COSTLY = [
  /netns|startRig|simulate\.ts|npm.*pack/,
  /startTestKafka|tools\/cluster|startCluster/,
  /available\(/,
  /tools\/command/,
  /fast-check|simulat/,
];

/** Starts the long files first, so that the short ones fill the gaps and no core is left idle at the end. */
export class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const cost = ({ moduleId }: TestSpecification): number => {
      const text = readFileSync(moduleId, 'utf8');
      return COSTLY.reduce((sum, sign) => sum * 2 + (sign.test(text) ? 1 : 0), 0);
    };
    const costs = new Map(files.map((file) => [file, cost(file)]));
    return (await super.sort(files)).sort((a, b) => (costs.get(b) ?? 0) - (costs.get(a) ?? 0));
  }
}

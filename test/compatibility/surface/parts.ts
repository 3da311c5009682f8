import { join } from 'node:path';
import type { BuiltPackage } from '../built-package.ts';
import { loadProtos } from '../grpc.ts';
import { commandFacts, exitFacts, inspectFacts } from './command-facts.ts';
import type { Facts } from './facts.ts';
import { codeFacts, exportFacts, planFacts, protoFacts } from './package-facts.ts';

/** The parts of the surface that need no server, by the name of the file that pins each. */
export const PARTS: Record<string, (sangam: BuiltPackage, release: string) => Facts | Promise<Facts>> = {
  exports: exportFacts,
  plan: planFacts,
  codes: codeFacts,
  proto: ({ root }) => protoFacts(loadProtos(join(root, 'proto'))),
  commands: commandFacts,
  'exit-codes': exitFacts,
  inspect: inspectFacts,
};

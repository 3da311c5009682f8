import { expect, it } from 'vitest';
import { checkTokens } from '../exposure.ts';
import { createProgram } from './program.ts';
import { withHttpChoice } from './run-http.ts';
import { readVariables } from './variables.ts';

function choice(args, env = {}) {
  const run = createProgram().commands.find((command) => command.name() === 'run');
  run.parseOptions(args);
  readVariables(run, env);
  return withHttpChoice(run.opts(), run);
}

const IMAGE = { SANGAM_HOST: '0.0.0.0' };
const POD = { ...IMAGE, SANGAM_HTTP_PORT: '8081', SANGAM_TOKEN: 't' };

it.each([
  [[], {}, { dashboard: false }],
  [[], { ...IMAGE, SANGAM_TOKEN: 't' }, { dashboard: false }],
  [['--dashboard'], { ...IMAGE, SANGAM_TOKEN: 't' }, { dashboard: true, host: '127.0.0.1', token: undefined }],
  [['--http-port', '9'], IMAGE, { dashboard: true, host: '127.0.0.1' }],
  [['--host', '::'], { SANGAM_TOKEN: 't' }, { dashboard: true, host: '::', token: 't' }],
  [[], POD, { dashboard: true, host: '0.0.0.0', token: 't', isHttpOptional: true }],
  [['--http-port', '9'], POD, { dashboard: true, host: '0.0.0.0', isHttpOptional: false }],
])('run %j with %j', (args, env, expected) => {
  expect(choice(args, env)).toMatchObject(expected);
});

it('needs a token beyond loopback, and the read-only one will do only for HTTP', () => {
  const open = choice(['--host', '0.0.0.0']);
  expect(() => checkTokens(open, { isHttpOnly: true })).toThrow('without a token');
  expect(() => checkTokens({ ...open, readToken: 'r' })).toThrow('without a token');
  expect(() => checkTokens({ ...open, readToken: 'r' }, { isHttpOnly: true })).not.toThrow();
});

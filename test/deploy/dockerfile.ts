import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { glob } from 'tinyglobby';
import { type Image, runBuildStep } from './containers.ts';

/** Carries out a Dockerfile's instructions one by one, on a clean copy of its context. It refuses any that it does not know. */
export async function replayDockerfile(context: string, dockerfile: string, scratch: string): Promise<Image> {
  const sources = new Map([['', await copyContext(context, `${dockerfile}.dockerignore`, scratch)]]);
  const text = readFileSync(dockerfile, 'utf8').replace(/^#.*$/gm, '').replaceAll('\\\n', '');
  let image: Image;
  for (const [, instruction, rest] of text.matchAll(/^(\S+) +(.+)$/gm)) {
    const words = rest.split(/\s+/);
    if (instruction === 'FROM') {
      if (!words[0].startsWith('node:')) throw new Error(`This machine cannot stand in for ${words[0]}.`);
      const folder = mkdtempSync(join(scratch, 'stage-'));
      image = { folder, env: {}, user: '0:0', workdir: '/', entrypoint: [], cmd: [] };
      if (words[2] !== undefined) sources.set(words[2], join(folder, 'files'));
    } else if (instruction === 'WORKDIR') {
      image.workdir = resolve(image.workdir, rest);
      mkdirSync(join(image.folder, 'files', image.workdir), { recursive: true });
    } else if (instruction === 'COPY') {
      const from = sources.get(words[0].startsWith('--from=') ? words.shift().slice('--from='.length) : '');
      const target = join(image.folder, 'files', resolve(image.workdir, words.pop()));
      mkdirSync(target, { recursive: true });
      const paths = words.map((word) => join(from, word));
      execFileSync('cp', ['-RP', ...paths.map((path) => (statSync(path).isDirectory() ? `${path}/.` : path)), target]);
    } else if (instruction === 'RUN') {
      const { code, stdout, stderr } = await runBuildStep(image, rest).exited;
      if (code !== 0) throw new Error(`RUN ${rest} failed:\n${stdout}${stderr}`);
    } else if (instruction === 'ENV')
      Object.assign(image.env, Object.fromEntries(words.map((word) => word.split('='))));
    else if (instruction === 'USER') image.user = rest;
    else if (instruction === 'ENTRYPOINT') image.entrypoint = JSON.parse(rest);
    else if (instruction === 'CMD') image.cmd = JSON.parse(rest);
    else if (instruction !== 'EXPOSE') throw new Error(`The replay does not know the instruction ${instruction}.`);
  }
  return image;
}

async function copyContext(context: string, ignoreFile: string, scratch: string): Promise<string> {
  const ignore = readFileSync(ignoreFile, 'utf8').split('\n').filter(Boolean);
  const copy = mkdtempSync(join(scratch, 'context-'));
  for (const file of await glob('**', { cwd: context, dot: true, ignore }))
    cpSync(join(context, file), join(copy, file));
  return copy;
}

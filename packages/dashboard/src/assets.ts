import { readFile } from 'node:fs/promises';
import { broken } from '@sangam/base';

export type AssetName = 'index.html' | 'sign-in.html' | 'app.js' | 'app.css' | 'icon.svg';

let compiled: Promise<Map<string, string>> | undefined;

/** The built package has the browser's files beside its code. Run from source, they are compiled on first use. */
export async function readAsset(name: AssetName): Promise<string> {
  if (!import.meta.url.endsWith('.ts')) return readFile(new URL(`dashboard/${name}`, import.meta.url), 'utf8');
  compiled ??= import('./compile-assets.ts').then(({ compileAssets }) => compileAssets());
  return (await compiled).get(name) ?? broken(`${name} is among the compiled files`);
}

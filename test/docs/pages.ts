import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from '../../tools/build/layout.ts';

export interface Block {
  readonly line: number;
  readonly language: string;
  /** The file that the block stands for, from a fence such as `csv title="orders.csv"`. */
  readonly title: string | undefined;
  readonly text: string;
}

export interface Page {
  /** From the repository's root. */
  readonly path: string;
  readonly blocks: readonly Block[];
  /** The page without its fenced blocks. */
  readonly prose: string;
}

const FENCED = /^( *)(`{3,})(\w*)(.*)\n([\s\S]*?)^\1\2$/gm;

export function readPage(path: string): Page {
  const text = readFileSync(join(ROOT, path), 'utf8');
  const blocks = [...text.matchAll(FENCED)].map(
    ({ 1: indent, 3: language = '', 4: info = '', 5: body = '', index }) => ({
      line: text.slice(0, index).split('\n').length,
      language: language === 'typescript' ? 'ts' : language,
      title: /title="([^"]+)"/.exec(info)?.[1],
      text: body.replace(new RegExp(`^${indent}`, 'gm'), ''),
    }),
  );
  return { path, blocks, prose: text.replace(FENCED, '') };
}

/** The README and every page under the given folders. */
export function pagesIn(...folders: string[]): Page[] {
  const pagesOf = (folder: string, recursive: boolean): string[] =>
    readdirSync(join(ROOT, folder), { recursive, encoding: 'utf8' })
      .filter((name) => name.endsWith('.md') && !name.includes('node_modules'))
      .map((name) => join(folder, name));
  return [...pagesOf('.', false), ...folders.flatMap((folder) => pagesOf(folder, true))].map(readPage);
}

/** The anchors that GitHub gives a page's headings. */
function anchorsOf(path: string): string[] {
  return [...readPage(path).prose.matchAll(/^#+ (.*)$/gm)].map(([, heading = '']) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

/** The relative links of a page that lead nowhere in a copy of the package or the repository. */
export function brokenLinksOf({ path, prose }: Page, root = ROOT): string[] {
  const leadsSomewhere = (link: string): boolean => {
    const [file = '', anchor] = decodeURI(link).split('#');
    const target = file === '' ? path : join(dirname(path), file);
    if (!existsSync(join(root, target))) return false;
    return anchor === undefined || !target.endsWith('.md') || anchorsOf(target).includes(anchor);
  };
  return [...prose.replace(/`[^`\n]*`/g, '').matchAll(/\]\(([^)\s]+)\)|\bsrc="([^"]+)"/g)]
    .map(([, markdown, html = '']) => markdown ?? html)
    .filter((link) => !/^[a-z]+:/.test(link) && !leadsSomewhere(link));
}

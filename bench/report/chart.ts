import { figure } from '../../tools/statistics.ts';
import { ENGINE_LABELS, ENGINES, type EngineName, speeds, type WorkloadResult } from '../results.ts';

const COLOURS: Record<EngineName, string> = {
  sangam: '#0b7285',
  flinkRocksdb: '#e8590c',
  flinkHeap: '#fab005',
  plainLoop: '#adb5bd',
  kafkaStreams: '#7048e8',
};

const WIDTH = 780;
const BARS_LEFT = 130;
const BARS_WIDTH = 580;
const BAR_HEIGHT = 16;
const GROUP_GAP = 14;

function text(x: number, y: number, content: string, attributes = ''): string {
  const escaped = content.replace(/[&<]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `<text x="${Math.round(x)}" y="${y}" ${attributes}>${escaped}</text>`;
}

function box(x: number, y: number, width: number, height: number, fill: string): string {
  return `<rect x="${Math.round(x)}" y="${y}" width="${Math.ceil(width)}" height="${height}" fill="${fill}"/>`;
}

/** Bars of the median speeds on one scale from zero, each with a line from its slowest run to its fastest. */
export function chart(workloads: readonly WorkloadResult[]): string {
  const fastest = Math.max(...workloads.flatMap((workload) => ENGINES.flatMap((engine) => speeds(workload, engine))));
  const length = (speed: number): number => (speed / fastest) * BARS_WIDTH;

  const title = 'Thousand events a second';
  const shapes = [text(BARS_LEFT, 26, title, 'font-size="15" font-weight="bold"')];
  for (const [index, engine] of ENGINES.entries()) {
    const x = BARS_LEFT + 130 * index;
    shapes.push(box(x, 40, 12, 12, COLOURS[engine]), text(x + 18, 50, ENGINE_LABELS[engine]));
  }
  let y = 70;
  for (const workload of workloads) {
    shapes.push(text(BARS_LEFT - 10, y + 12, workload.name, 'text-anchor="end" font-weight="bold"'));
    for (const engine of ENGINES) {
      const speed = workload.eventsPerSecond[engine];
      if (speed === undefined) continue;
      const ends = speeds(workload, engine).map(length);
      const [from, to] = [Math.min(...ends), Math.max(...ends)];
      shapes.push(
        box(BARS_LEFT, y, length(speed), BAR_HEIGHT - 2, COLOURS[engine]),
        box(BARS_LEFT + from, y + 6, to - from, 2, '#212529'),
        text(BARS_LEFT + to + 6, y + 11, figure(speed / 1000)),
      );
      y += BAR_HEIGHT;
    }
    y += GROUP_GAP;
  }
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" role="img" width="${WIDTH}" height="${y}" viewBox="0 0 ${WIDTH} ${y}" font-family="sans-serif" font-size="12" fill="#212529">`,
    `<title>${title}</title>`,
    box(0, 0, WIDTH, y, '#ffffff'),
    ...shapes,
    '</svg>\n',
  ].join('\n');
}

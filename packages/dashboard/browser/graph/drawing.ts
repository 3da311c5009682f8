import { maxOf, minOf, outOfRange } from '@sangam/base';
import type { Layout, Link, Place } from './layout.ts';

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Point {
  readonly x: number;
  readonly y: number;
}

export const NODE: Size = { width: 204, height: 96 };
const PADDING = 14;
/** Between two bands, and at their ends, where edges run from one to the next. */
const GUTTER = 40;
const TURN = 12;
const WRAP_LANES = 4;
const WRAP_LANE_GAP = 5;
/** A graph is wrapped or turned only if it would be drawn smaller than this, and if that gains a tenth. */
const READABLE_SCALE = 0.72;
const WORTHWHILE_GAIN = 1.1;
/** Wrapped edges are harder to follow, so the first wrap must gain more. */
const WORTHWHILE_WRAP = 1.3;

/** Lengths along the flow and across it. */
const ACROSS_THE_PAGE = { isDown: false, along: NODE.width, gap: 60, across: NODE.height + 14, sideOffset: 12 };
const DOWN_THE_PAGE = { isDown: true, along: NODE.height, gap: 44, across: NODE.width + 14, sideOffset: 30 };
type Direction = typeof ACROSS_THE_PAGE;

export interface DrawnEdge {
  readonly path: string;
  readonly side: number | null;
  readonly label: (Point & { readonly text: string }) | null;
}

/** A layout in pixels. Its columns run in bands, as words do in lines. */
export class Drawing implements Size {
  readonly width: number;
  readonly height: number;
  private readonly bands: { readonly firstRow: number; readonly start: number; readonly end: number }[] = [];
  private readonly margin: number;

  constructor(
    private readonly layout: Layout,
    private readonly direction: Direction,
    private readonly perBand: number,
  ) {
    const { columns } = layout;
    this.margin = perBand < columns.length ? GUTTER : PADDING;
    let start = PADDING;
    for (let first = 0; first < columns.length; first += perBand) {
      const places = columns.slice(first, first + perBand).flat();
      const firstRow = minOf(places, ({ row, size }) => row - size / 2);
      const end = start + (maxOf(places, ({ row, size }) => row + size / 2) - firstRow) * direction.across;
      this.bands.push({ firstRow, start, end });
      start = end + GUTTER;
    }
    const length = perBand * (direction.along + direction.gap) - direction.gap + 2 * this.margin;
    ({ x: this.width, y: this.height } = this.point(length, start - GUTTER + PADDING));
  }

  get isDown(): boolean {
    return this.direction.isDown;
  }

  get isWrapped(): boolean {
    return this.bands.length > 1;
  }

  /** The top left corner of an operator's box. */
  cornerOf(node: number): Point {
    const place = this.layout.operators[node] ?? outOfRange();
    const { x, y } = this.point(this.startOf(place) + this.direction.along / 2, this.middleOf(place));
    return { x: x - NODE.width / 2, y: y - NODE.height / 2 };
  }

  edges(): DrawnEdge[] {
    return this.layout.links.map((link) => this.edge(link));
  }

  private edge({ from, to, arrival }: Link): DrawnEdge {
    const { along, gap, sideOffset, isDown } = this.direction;
    const at = (a: number, b: number): string => Object.values(this.point(a, b)).join(' ');
    const side = arrival?.side ?? null;
    const [exit, exitAcross] = [this.startOf(from) + along, this.middleOf(from)];
    const [entry, entryAcross] = [
      this.startOf(to),
      this.middleOf(to) + (side === null ? 0 : (2 * side - 1) * sideOffset),
    ];
    const tip = arrival ? entry - 6 : entry;
    const bend = entry - gap / 2;
    let course = `C${at(bend, exitAcross)} ${at(bend, entryAcross)} ${at(tip, entryAcross)}`;
    if (this.bandOf(from) !== this.bandOf(to)) {
      const lane = ((this.layout.columns[from.column] ?? outOfRange()).indexOf(from) % WRAP_LANES) * WRAP_LANE_GAP;
      const [out, between, back] = [exit + TURN + lane, this.bandOf(from).end + TURN + lane, entry - 1.5 * TURN - lane];
      const corners = [at(out, exitAcross), at(out, between), at(back, between), at(back, entryAcross)];
      course = `L${corners.join(' ')} ${at(tip, entryAcross)}`;
    }
    const end = arrival
      ? `M${at(tip, entryAcross - 3)}L${at(entry - 1, entryAcross)} ${at(tip, entryAcross + 3)}z`
      : `L${at(entry + along, entryAcross)}`;
    const labelAt = isDown
      ? this.point(entry - 6, entryAcross + 8)
      : this.point(entry - 4, entryAcross + (exitAcross < entryAcross ? 15 : -8));
    return {
      path: `M${at(exit, exitAcross)}${course}${end}`,
      side,
      label: arrival?.label ? { ...labelAt, text: arrival.label } : null,
    };
  }

  private bandOf({ column }: Place) {
    return this.bands[Math.floor(column / this.perBand)] ?? outOfRange();
  }

  private startOf({ column }: Place): number {
    return this.margin + (column % this.perBand) * (this.direction.along + this.direction.gap);
  }

  private middleOf(place: Place): number {
    const { start, firstRow } = this.bandOf(place);
    return start + (place.row - firstRow) * this.direction.across;
  }

  private point(along: number, across: number): Point {
    return this.direction.isDown ? { x: across, y: along } : { x: along, y: across };
  }
}

export function scaleToFit(drawing: Size, room: Size): number {
  return Math.min(1, room.width / drawing.width, room.height / drawing.height);
}

/** The plainest way to draw a layout that can be read in this room, or else the one that comes out largest. */
export function draw(layout: Layout, room: Size): Drawing {
  const { length } = layout.columns;
  const bandLengths = new Set(Array.from({ length }, (_, index) => Math.ceil(length / (index + 1))));
  const directions = room.width < room.height ? [ACROSS_THE_PAGE, DOWN_THE_PAGE] : [ACROSS_THE_PAGE];
  let best = new Drawing(layout, ACROSS_THE_PAGE, length);
  for (const perBand of bandLengths) {
    for (const direction of directions) {
      if (scaleToFit(best, room) >= READABLE_SCALE) return best;
      const drawing = new Drawing(layout, direction, perBand);
      const gain = drawing.isWrapped && !best.isWrapped ? WORTHWHILE_WRAP : WORTHWHILE_GAIN;
      if (scaleToFit(drawing, room) > gain * scaleToFit(best, room)) best = drawing;
    }
  }
  return best;
}

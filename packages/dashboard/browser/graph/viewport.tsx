import { formatPercent } from '@sangam/base';
import type { ComponentChildren } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { type Point, type Size, scaleToFit } from './drawing.ts';

const ZOOM_STEP = 1.4;
const MAX_SCALE = 2;
const PAN_STEP = 80;
/** A press that moves less than this is a click. */
const DRAG_PIXELS = 4;
/** Below this scale only names are drawn, in larger letters. */
const DISTANT_SCALE = 0.62;
const ARROWS = new Map<string, Point>([
  ['ArrowLeft', { x: -1, y: 0 }],
  ['ArrowRight', { x: 1, y: 0 }],
  ['ArrowUp', { x: 0, y: -1 }],
  ['ArrowDown', { x: 0, y: 1 }],
]);

interface ViewportProps {
  content: Size;
  room: Size;
  children: ComponentChildren;
}

/** Shows its content whole, or zoomed in. It then pans by scrolling, so that touch, the wheel and focus need no code. */
export function Viewport({ content, room, children }: ViewportProps) {
  const [zoomed, setZoomed] = useState<{ scale: number; scroll: Point } | null>(null);
  const frame = useRef<HTMLDivElement>(null);
  const drag = useRef({ isPressed: false, distance: 0 });
  const fit = scaleToFit(content, room);
  const scale = Math.max(fit, zoomed?.scale ?? fit);
  useLayoutEffect(
    () => (zoomed && frame.current ? frame.current.scrollTo(zoomed.scroll.x, zoomed.scroll.y) : undefined),
    [zoomed],
  );

  /** The point under the pointer, or else in the middle, stays where it is. */
  const zoomBy = (factor: number, pointer?: Point): void => {
    const outer = frame.current?.getBoundingClientRect();
    const inner = frame.current?.firstElementChild?.getBoundingClientRect();
    if (!outer || !inner) return;
    const next = Math.min(MAX_SCALE, scale * factor);
    const { x, y } = pointer ?? { x: outer.x + outer.width / 2, y: outer.y + outer.height / 2 };
    const scroll = {
      x: ((x - inner.x) * next) / scale - (x - outer.x),
      y: ((y - inner.y) * next) / scale - (y - outer.y),
    };
    setZoomed(next > fit * 1.001 ? { scale: next, scroll } : null);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const { key, ctrlKey, metaKey, altKey } = event;
    const arrow = ARROWS.get(key);
    if (ctrlKey || metaKey || altKey) return;
    if (key === '+' || key === '=') zoomBy(ZOOM_STEP);
    else if (key === '-') zoomBy(1 / ZOOM_STEP);
    else if (key === '0') setZoomed(null);
    else if (arrow && zoomed) frame.current?.scrollBy(arrow.x * PAN_STEP, arrow.y * PAN_STEP);
    else return;
    event.preventDefault();
  };
  // A pinch on a touchpad comes as the wheel with Ctrl. The wheel alone scrolls the page.
  const onWheel = (event: WheelEvent): void => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoomBy(ZOOM_STEP ** Math.max(-1, Math.min(1, -event.deltaY / 50)), { x: event.clientX, y: event.clientY });
  };
  const onPointerMove = ({ buttons, movementX, movementY }: PointerEvent): void => {
    if (!drag.current.isPressed || buttons !== 1) return;
    drag.current.distance += Math.abs(movementX) + Math.abs(movementY);
    frame.current?.scrollBy(-movementX, -movementY);
  };
  return (
    <div class="card viewport">
      {/* biome-ignore lint/a11y/useSemanticElements: it is no part of a form */}
      <div
        ref={frame}
        class={`pane ${zoomed ? 'zoomed' : ''}`}
        style={{ height: `${Math.ceil(Math.min(room.height, content.height * scale))}px` }}
        role="group"
        aria-label="Operators and their streams. Plus and minus zoom, the arrows pan, and zero fits."
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and takes keys
        tabIndex={0}
        onKeyDown={onKeyDown}
        onWheel={onWheel}
        onPointerDown={({ pointerType }) => {
          drag.current = { isPressed: pointerType === 'mouse' && zoomed !== null, distance: 0 };
        }}
        onPointerMove={onPointerMove}
        onClickCapture={(event) => event.detail > 0 && drag.current.distance > DRAG_PIXELS && event.preventDefault()}
      >
        <div class="extent" style={pixels({ width: content.width * scale, height: content.height * scale })}>
          <div
            class={`graph ${scale < DISTANT_SCALE ? 'distant' : ''}`}
            style={{ ...pixels({ width: content.width, height: content.height }), transform: `scale(${scale})` }}
          >
            {children}
          </div>
        </div>
      </div>
      <div class="controls">
        <span class="muted hint">Open an operator for its subtasks and records.</span>
        <output class="muted" aria-label="Zoom">
          {formatPercent(scale)}
        </output>
        <button type="button" aria-label="Zoom out" title="Zoom out (-)" onClick={() => zoomBy(1 / ZOOM_STEP)}>
          −
        </button>
        <button type="button" aria-label="Zoom in" title="Zoom in (+)" onClick={() => zoomBy(ZOOM_STEP)}>
          +
        </button>
        <button type="button" title="Show the whole graph (0)" onClick={() => setZoomed(null)}>
          Fit
        </button>
      </div>
    </div>
  );
}

export function pixels(lengths: Record<string, number>): Record<string, string> {
  return Object.fromEntries(Object.entries(lengths).map(([name, length]) => [name, `${length}px`]));
}

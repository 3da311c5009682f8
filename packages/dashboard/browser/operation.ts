import type { GraphOperation } from '@sangam/plan';
import { duration } from './format.ts';

export function describeOperation(operation: GraphOperation): string {
  switch (operation.kind) {
    case 'source':
    case 'sink':
      return `${operation.kind}: ${operation.label}`;
    case 'interval-join':
      return `${operation.join} interval join, ${duration(operation.lowerMs)} to ${duration(operation.upperMs)}`;
    case 'as-of-join':
      return `${operation.join} as-of join${operation.withinMs === null ? '' : `, within ${duration(operation.withinMs)}`}`;
    case 'window': {
      const { shape, windows } = operation;
      const what = shape === 'single' ? 'window' : shape === 'coGroup' ? shape : `${shape} join`;
      if (windows.type === 'session') return `${what}, session${windows.gapMs ? ` ${duration(windows.gapMs)}` : ''}`;
      const { sizeMs, slideMs } = windows;
      return `${what}, ${sizeMs === slideMs ? `tumbling ${duration(sizeMs)}` : `sliding ${duration(sizeMs)} by ${duration(slideMs)}`}`;
    }
    default:
      return operation.kind.replace('-', ' ');
  }
}

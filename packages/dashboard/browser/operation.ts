import { formatSetting } from '@sangam/base';
import type { GraphOperation } from '@sangam/plan';

export function describeOperation(operation: GraphOperation): string {
  switch (operation.kind) {
    case 'source':
    case 'sink':
      return `${operation.kind}: ${operation.label}`;
    case 'interval-join':
      return `${operation.join} interval join, ${formatSetting(operation.lowerMs)} to ${formatSetting(operation.upperMs)}`;
    case 'as-of-join':
      return `${operation.join} as-of join${operation.withinMs === null ? '' : `, within ${formatSetting(operation.withinMs)}`}`;
    case 'window': {
      const { shape, windows } = operation;
      const what = shape === 'single' ? 'window' : shape === 'coGroup' ? shape : `${shape} join`;
      if (windows.type === 'session')
        return `${what}, session${windows.gapMs ? ` ${formatSetting(windows.gapMs)}` : ''}`;
      const { sizeMs, slideMs } = windows;
      return `${what}, ${sizeMs === slideMs ? `tumbling ${formatSetting(sizeMs)}` : `sliding ${formatSetting(sizeMs)} by ${formatSetting(slideMs)}`}`;
    }
    default:
      return operation.kind.replace('-', ' ');
  }
}

import { totalmem } from 'node:os';
import { checkFitsSlot, fitsSlot } from '@sangam/protocol';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../../../tools/command.ts';
import { cgroupMemoryLimit } from './memory-limit.ts';
import { shareMemory, sizeSlot } from './slot-sizes.ts';

const MIB = 2 ** 20;
const GIB = 2 ** 30;
const V2 = '30 25 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n';
const v1 = (mounted) =>
  `35 32 0:32 ${mounted} /sys/fs/cgroup/cpu rw - cgroup cgroup rw,cpu\n` +
  `36 32 0:33 ${mounted} /sys/fs/cgroup/memory rw,relatime - cgroup cgroup rw,memory\n`;

describe("the container's limit", () => {
  it.each([
    ['v2, in a namespace', '0::/\n', V2, { 'memory.max': GIB }, GIB],
    ['v2, on a parent', '0::/pod/app\n', V2, { 'pod/memory.max': GIB, 'pod/app/memory.max': 'max' }, GIB],
    ['v2, the lower of two', '0::/pod/app\n', V2, { 'pod/memory.max': 2 * GIB, 'pod/app/memory.max': GIB }, GIB],
    ['v2, none', '0::/\n', V2, { 'memory.max': 'max' }, Infinity],
    ['v1, in Docker', '4:memory:/docker/a\n1:cpu:/\n', v1('/docker/a'), { 'memory/memory.limit_in_bytes': GIB }, GIB],
    ['v1, on the host', '4:memory:/a/b\n0::/\n', v1('/'), { 'memory/a/b/memory.limit_in_bytes': GIB }, GIB],
    ['v1, none', '4:memory:/\n', v1('/'), { 'memory/memory.limit_in_bytes': '9223372036854771712' }, Infinity],
    ['no control groups', '', '', {}, Infinity],
  ])('%s', (_, cgroup, mountinfo, limits, expected) => {
    const files = Object.entries(limits).map(([path, limit]) => [`sys/fs/cgroup/${path}`, `${limit}\n`]);
    const root = scratchFolder({
      'proc/self/cgroup': cgroup,
      'proc/self/mountinfo': mountinfo,
      ...Object.fromEntries(files),
    });
    expect(cgroupMemoryLimit(root)).toBe(expected);
  });
});

it('keeps the heaps and the state of two slots within 2 GiB', () => {
  const { slotBytes } = shareMemory(2, undefined, 2 * GIB);
  expect([slotBytes, sizeSlot(256 * MIB, slotBytes)]).toEqual([960 * MIB, { stateBytes: 256 * MIB, heapMiB: 440 }]);
  expect(shareMemory(2, 2 * GIB, 8 * GIB).slotBytes).toBe(slotBytes);
});

it('limits a slot only by the machine where there is no container', () => {
  expect(shareMemory(64, undefined, Infinity)).toEqual({ totalBytes: Infinity, slotBytes: totalmem() });
  expect(sizeSlot(256 * MIB, 16 * GIB)).toEqual({ stateBytes: 256 * MIB, heapMiB: 1024 });
});

it('lowers the default budget in a small slot, and refuses a large one with a size that fits', () => {
  expect([fitsSlot(256 * MIB, 512 * MIB), sizeSlot(256 * MIB, 512 * MIB).stateBytes]).toEqual([true, 129 * MIB]);
  expect(() => checkFitsSlot(200 * GIB, 960 * MIB)).toThrow('Give --state-memory 488mb or less');
  expect([fitsSlot(488 * MIB, 960 * MIB), fitsSlot(489 * MIB, 960 * MIB)]).toEqual([true, false]);
});

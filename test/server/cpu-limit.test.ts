import { describe, expect, test } from 'vitest';
import { containerCpuLimit } from '../../lib/host/cpu-limit.js';

const OTHER_MOUNTS = `23 1 8:1 / / rw,relatime shared:1 - ext4 /dev/sda1 rw
35 32 0:32 / /sys/fs/cgroup/cpuset rw,relatime - cgroup cgroup rw,cpuset
`;
const V2_MOUNT = '30 23 0:26 / /sys/fs/cgroup ro,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n';
const v1Mount = (root, point) => `33 32 0:30 ${root} ${point} ro master:9 - cgroup cgroup rw,cpu,cpuacct\n`;

function limitWith(groups, mounts, files) {
  const all = { '/proc/self/cgroup': groups, '/proc/self/mountinfo': OTHER_MOUNTS + mounts, ...files };
  return containerCpuLimit((path) => all[path] ?? '');
}

const v1Files = (folder, quota) => ({
  [`${folder}/cpu.cfs_quota_us`]: `${quota}\n`,
  [`${folder}/cpu.cfs_period_us`]: '100000\n',
});

describe("a container's CPU limit", () => {
  test.each([
    ['200000 100000', 2],
    ['150000 100000', 2],
    ['5000 100000', 1],
    ['150000 50000', 3],
    ['max 100000', Infinity],
    ['', Infinity],
  ])('for cpu.max "%s" is %d', (setting, limit) => {
    expect(limitWith('0::/\n', V2_MOUNT, { '/sys/fs/cgroup/cpu.max': `${setting}\n` })).toBe(limit);
  });

  test('is the tightest among the group and its ancestors', () => {
    const files = {
      '/sys/fs/cgroup/pods/cpu.max': '800000 100000\n',
      '/sys/fs/cgroup/pods/a:b/cpu.max': '300000 100000\n',
      '/sys/fs/cgroup/pods/a:b/app/cpu.max': 'max 100000\n',
      '/sys/fs/cgroup/pods/other/cpu.max': '100000 100000\n',
    };
    expect(limitWith('0::/pods/a:b/app\n', V2_MOUNT, files)).toBe(3);
  });

  test.each([
    [400_000, 4],
    [-1, Infinity],
  ])('for a v1 quota of %d is %d, where only the own group is mounted', (quota, limit) => {
    const groups = '5:cpuset:/elsewhere\n4:cpu,cpuacct:/docker/1f\n0::/\n';
    const folder = '/sys/fs/cgroup/cpu,cpuacct';
    expect(limitWith(groups, v1Mount('/docker/1f', folder) + V2_MOUNT, v1Files(folder, quota))).toBe(limit);
  });

  test('is found under a mount point with a space', () => {
    expect(limitWith('4:cpu:/app\n', v1Mount('/', '/c\\040groups'), v1Files('/c groups/app', 200_000))).toBe(
      2,
    );
  });

  test("is not taken from another group's mount", () => {
    expect(limitWith('4:cpu:/app\n', v1Mount('/other', '/cpu'), v1Files('/cpu', 100_000))).toBe(Infinity);
  });

  test('is absent without cgroups', () => {
    expect(containerCpuLimit(() => '')).toBe(Infinity);
  });
});

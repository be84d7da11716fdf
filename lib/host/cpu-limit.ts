// A container's CPU quota, which availableParallelism() leaves out in Node 20. See cgroups(7).
import { readFileSync } from 'node:fs';
import { posix } from 'node:path';

type ReadFile = (path: string) => string;

function readIfPresent(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

const listsCpu = (controllers: string): boolean => controllers.split(',').includes('cpu');

/** The path of the process's group in the v2 hierarchy, or in the v1 hierarchy that has the CPU controller. */
function ownGroup(isV2: boolean, read: ReadFile): string | undefined {
  const entries = [...read('/proc/self/cgroup').matchAll(/^\d+:([^:\n]*):(.*)$/gm)];
  return entries.find(([, controllers]) => (isV2 ? controllers === '' : listsCpu(controllers)))?.[2];
}

/** The folders of a group and of its ancestors, whose limits bind it too, as far up as a mount shows them. */
function foldersOf(group: string, mountRoot: string, mountPoint: string): string[] {
  const steps = posix.relative(mountRoot, group).split('/').filter(Boolean);
  if (steps[0] === '..') return [];
  return [mountPoint, ...steps.map((_, last) => posix.join(mountPoint, ...steps.slice(0, last + 1)))];
}

function limitIn(folder: string, isV2: boolean, read: ReadFile): number {
  const [quota, period] = isV2
    ? read(`${folder}/cpu.max`).split(' ')
    : [read(`${folder}/cpu.cfs_quota_us`), read(`${folder}/cpu.cfs_period_us`)];
  // No limit is spelt "max" in v2 and -1 in v1.
  const cpus = Number(quota) / Number(period);
  return cpus > 0 ? Math.ceil(cpus) : Infinity;
}

function unescapeOctal(path: string): string {
  return path.replace(/\\([0-7]{3})/g, (_, code) => String.fromCharCode(Number.parseInt(code, 8)));
}

/** How many CPUs' worth of time the process may use, rounded up. Infinity if there is no quota. */
export function containerCpuLimit(read: ReadFile = readIfPresent): number {
  const mounts = read('/proc/self/mountinfo').matchAll(
    /^(?:\S+ ){3}(\S+) (\S+) .* - cgroup(2?) \S+ (\S+)$/gm,
  );
  const limits = [...mounts].flatMap(([, root, point, version, options]) => {
    const isV2 = version === '2';
    const group = isV2 || listsCpu(options) ? ownGroup(isV2, read) : undefined;
    if (group === undefined) return [];
    const folders = foldersOf(group, unescapeOctal(root), unescapeOctal(point));
    return folders.map((folder) => limitIn(folder, isV2, read));
  });
  return Math.min(...limits);
}

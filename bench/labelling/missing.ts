const reported = new Set<string>();

/** Says, once, that a contender is left out and how to get it. */
export function reportMissing(name: string, remedy: string): undefined {
  if (!reported.has(name)) console.log(`\n${name} is missing, and is left out. To get it: ${remedy}`);
  reported.add(name);
}

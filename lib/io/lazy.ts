/**
 * Loads one of our modules on first use. Both ways are needed: Jest refuses `import()` by default, and tools that run
 * the TypeScript source cannot require it.
 */
export async function loadModule<Module>(
  required: () => NoInfer<Module>,
  imported: () => Promise<Module>,
): Promise<Module> {
  try {
    return required();
  } catch {
    return imported();
  }
}

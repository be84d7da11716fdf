import { loadModule } from '../../../io/lazy.js';
import { reportComponents } from '../../output/components.js';
import type { Terminal } from '../../terminal/terminal.js';
import { worksInBlocks } from './block-flags.js';
import type { LabelFlags } from './flags.js';

// Loading the addon and the code around it takes as long as decoding a picture, so the two go side by side.
const loadFinder = () =>
  loadModule(
    () => require('./find.js'),
    () => import('./find.js'),
  );

export async function action(terminal: Terminal, files: string[], flags: LabelFlags): Promise<void> {
  if (worksInBlocks(files, flags)) return (await import('./blocks.js')).labelInBlocks(files, flags, terminal);
  if (flags.stream) return (await import('./stream.js')).labelStreams(files, flags, terminal);
  return reportComponents(files, flags, terminal, {
    read: flags.argmax && ((task) => task.readClasses()),
    prepare: () => void loadFinder().catch(() => {}),
    find: async (task, image) => (await loadFinder()).findForFlags(task, image, flags),
  });
}

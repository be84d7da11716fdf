import { addon } from '../../lib/host/load.js';

/** Runs a job on raw arguments, past the checks of its wrapper. */
export const callBinding = (job, ...args) => addon.jobs[job].run(0, ...args);

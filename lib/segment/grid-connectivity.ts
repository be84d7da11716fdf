export type { GridConnectivity } from '../label/grid-connectivity.js';

import { join } from 'node:path';
import { findPython, PythonPeer } from '../support/python.js';
import type { Answer, Contender, Task } from './contender.js';
import { reportMissing } from './missing.js';

const LIBRARIES = {
  opencv: { title: 'OpenCV', module: 'cv2', debian: 'python3-opencv', pip: 'opencv-python-headless' },
  scipy: { title: 'SciPy', module: 'scipy', debian: 'python3-scipy', pip: 'scipy' },
  skimage: { title: 'scikit-image', module: 'skimage', debian: 'python3-skimage', pip: 'scikit-image' },
};
type Library = keyof typeof LIBRARIES;

/** The contenders of peers/labelling.py. Each library gets a process when it is first asked for. */
export class PythonPeers {
  readonly #processes = new Map<Library, PythonPeer | undefined>();

  static async use(body: (peers: PythonPeers) => Promise<void>): Promise<void> {
    const peers = new PythonPeers();
    try {
      await body(peers);
    } finally {
      for (const peer of peers.#processes.values()) peer?.close();
    }
  }

  opencv(task: Task, { threads = 1, algorithm = 'DEFAULT' } = {}): Contender | undefined {
    return this.#contender('opencv', task, { threads, algorithm });
  }

  scipy(task: Task): Contender | undefined {
    return this.#contender('scipy', task);
  }

  skimage(task: Task): Contender | undefined {
    return this.#contender('skimage', task);
  }

  /** The name and version of each library that has been used. */
  async versions(): Promise<string[]> {
    const versions: string[] = [];
    for (const [library, peer] of this.#processes) {
      const { title, module } = LIBRARIES[library];
      if (peer) versions.push(`${title} ${await peer.call('version', module)}`);
    }
    return versions;
  }

  #contender(library: Library, task: Task, options = {}): Contender | undefined {
    if (!this.#processes.has(library)) this.#processes.set(library, launch(library));
    const peer = this.#processes.get(library);
    if (!peer) return undefined;
    return {
      task,
      async start() {
        const runner = await peer.call<number>('start', library, { ...task, ...options });
        return {
          answer: () => peer.call<Answer>('answer', runner),
          turn: (calls) => peer.call<number>('turn', runner, calls),
          stop: () => peer.call<void>('stop', runner),
        };
      },
    };
  }
}

function launch(library: Library): PythonPeer | undefined {
  const { title, module, debian, pip } = LIBRARIES[library];
  const python = findPython(module);
  if (!python) return reportMissing(title, `apt install ${debian}, or pip install ${pip}`);
  return new PythonPeer(python, join(__dirname, '../peers/labelling.py'));
}

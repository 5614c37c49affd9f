import type { Answer, Languages, Reply, State } from './messages';

const PATIENCE_SECONDS = 5;

export interface Listener {
  languages(languages: Languages): void;
  answer(answer: Answer): void;
  trace(trace: string): void;
}

/** Owns the worker, and replaces it if it takes too long or its work is no longer wanted. */
export class Runner {
  private readonly script: string;
  private worker: Worker | undefined;
  private awaited: 'answer' | 'trace' | undefined;
  private timer = 0;

  constructor(script: string, private readonly engine: Uint8Array,
    private readonly listener: Listener) {
    this.script = URL.createObjectURL(new Blob([script], { type: 'text/javascript' }));
    this.worker = this.start();
  }

  run(state: State): void {
    this.cancel();
    this.worker ??= this.start();
    this.worker.postMessage(state);
    this.awaited = 'answer';
    this.timer = setTimeout(() => this.fail(`stopped after ${PATIENCE_SECONDS} seconds`),
      PATIENCE_SECONDS * 1000);
  }

  /** Makes sure that no reply about an earlier state is delivered. */
  cancel(): void {
    if (this.awaited) this.stop();
  }

  private start(): Worker {
    const worker = new Worker(this.script);
    worker.onmessage = ({ data }: MessageEvent<Reply>) => this.hear(data);
    worker.onerror = (event) => {
      event.preventDefault();
      this.fail(`the engine failed: ${event.message}`);
    };
    worker.postMessage(this.engine);
    return worker;
  }

  private stop(): void {
    clearTimeout(this.timer);
    if (this.worker) this.worker.onmessage = this.worker.onerror = null;
    this.worker?.terminate();
    this.worker = this.awaited = undefined;
  }

  private hear(reply: Reply): void {
    if ('languages' in reply) {
      this.listener.languages(reply.languages);
    } else if ('answer' in reply) {
      this.awaited = 'trace';
      this.listener.answer(reply.answer);
    } else {
      clearTimeout(this.timer);
      this.awaited = undefined;
      this.listener.trace(reply.trace);
    }
  }

  private fail(message: string): void {
    const answered = this.awaited === 'trace';
    this.stop();
    if (!answered) {
      const problems = [{ severity: 'error', message } as const];
      this.listener.answer({ result: '', printed: '', emitted: '', problems });
    }
    this.listener.trace(`(${message})`);
  }
}

// Runs a job in a worker whenever its arguments change.
import { wrap } from 'comlink';
import { useEffect, useMemo, useState } from 'preact/hooks';
import type { Jobs } from '../worker.js';

/** A job that is out of date may run this long, so that a map follows a slider. After that its worker is ended. */
const GRACE_MS = 900;
const MAX_IDLE_WORKERS = 3;

type Caller = Record<string, (...args: unknown[]) => Promise<unknown>>;
const idle: [Worker, Caller][] = [];

function takeWorker(): [Worker, Caller] {
  if (idle.length > 0) return idle.pop()!;
  const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
  return [worker, wrap(worker) as unknown as Caller];
}

interface State {
  /** The arguments that were last answered, by a value, an error or a cancellation. */
  readonly answered?: unknown[];
  readonly value?: unknown;
  readonly error?: string;
  readonly cancelled?: boolean;
  readonly progress?: number;
}

/** One job at a time, of which only the latest request matters. */
class Lane {
  private running?: { worker: Worker; since: number };
  private wanted?: unknown[];
  private timer?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly name: string,
    private readonly update: (change: State) => void,
  ) {}

  request(args: unknown[]): void {
    this.wanted = args;
    clearTimeout(this.timer);
    if (!this.running) return this.start(args);
    this.timer = setTimeout(() => this.start(args), this.running.since + GRACE_MS - performance.now());
  }

  stop(): void {
    clearTimeout(this.timer);
    this.running?.worker.terminate();
    this.running = undefined;
  }

  private start(args: unknown[]): void {
    this.stop();
    const [worker, caller] = takeWorker();
    const run = (this.running = { worker, since: performance.now() });
    const finish = (outcome: State, reusable = true): void => {
      if (this.running !== run) return;
      this.running = undefined;
      if (reusable && idle.length < MAX_IDLE_WORKERS) idle.push([worker, caller]);
      else worker.terminate();
      this.update({ answered: args, error: undefined, cancelled: false, progress: undefined, ...outcome });
      if (this.wanted !== args) this.request(this.wanted!);
    };
    worker.onmessage = ({ data }) => data.progress !== undefined && this.update({ progress: data.progress });
    worker.onerror = ({ message }) =>
      finish({ error: message || 'A worker could not start. Is the page still being served?' }, false);
    caller[this.name](...args).then(
      (value) => finish({ value }),
      (error: Error) => finish({ error: error.message }),
    );
  }
}

export interface Job<Value> {
  /** The latest there is. It stays while the next is computed, and after a failure. */
  readonly value?: Value;
  /** The value, only if it answers the present arguments. */
  readonly current?: Value;
  readonly running: boolean;
  readonly progress?: number;
  readonly error?: string;
  readonly cancelled: boolean;
  cancel(): void;
  retry(): void;
}

/** Arguments are compared by identity. Without any, the job waits. */
export function useJob<Name extends keyof Jobs>(
  name: Name,
  given: Parameters<Jobs[Name]> | undefined | false,
): Job<Awaited<ReturnType<Jobs[Name]>>> {
  const [state, setState] = useState<State>({});
  const [attempt, setAttempt] = useState(0);
  const lane = useMemo(() => new Lane(name, (change) => setState((old) => ({ ...old, ...change }))), [name]);
  const args = useMemo(() => given || undefined, [attempt, !given, ...(given || [])]);
  useEffect(() => (args ? lane.request(args) : lane.stop()), [args]);
  useEffect(() => () => lane.stop(), []);

  const settled = args !== undefined && state.answered === args;
  const value = state.value as Awaited<ReturnType<Jobs[Name]>> | undefined;
  return {
    value,
    current: settled && !state.error && !state.cancelled ? value : undefined,
    running: args !== undefined && !settled,
    progress: state.progress,
    error: settled ? state.error : undefined,
    cancelled: settled && state.cancelled === true,
    cancel() {
      lane.stop();
      setState((old) => ({ ...old, answered: args, error: undefined, cancelled: true, progress: undefined }));
    },
    retry: () => setAttempt(attempt + 1),
  };
}

/** A job that runs once each time that it is started, and hands its result on. */
export function useAction<Name extends keyof Jobs>(
  name: Name,
): [Job<unknown>, (args: Parameters<Jobs[Name]>, then: (value: Awaited<ReturnType<Jobs[Name]>>) => void) => void] {
  const [request, setRequest] = useState<{ args: Parameters<Jobs[Name]>; then(value: never): void }>();
  const job = useJob(name, request?.args);
  useEffect(() => {
    if (job.current === undefined) return;
    setRequest(undefined);
    request!.then(job.current as never);
  }, [job.current]);
  return [job, (args, then) => setRequest({ args, then })];
}

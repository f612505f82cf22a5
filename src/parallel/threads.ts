// Tasks on the threads of this machine. Nothing is shared between them, so a page needs no cross-origin isolation.
import {
  closedError,
  copying,
  errorOf,
  type Executor,
  type Failure,
  type Job,
  type Session,
  type Task,
} from './executor.js';

/** A thread has one job open. It keeps it until it gets another, or null. */
export type Request = { job?: Job; task: Task } | null;
export type Reply = { share: number } | { result: unknown } | { failure: Failure };

export interface Thread {
  post(request: Request): void;
  /** Whether it keeps the process alive. */
  hold(busy: boolean): void;
  stop(): unknown;
}

export type StartThread = (onReply: (reply: Reply) => void, onDeath: (failure: Failure) => void) => Thread;

interface Order {
  readonly session: Session;
  readonly job: Job;
  readonly task: Task;
  report(share: number): void;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

interface Seat {
  readonly thread: Thread;
  job?: Job;
  order?: Order;
}

/** Threads start when there is work for them. */
export function threadExecutor(workers: number, startThread: StartThread): Executor<Job> {
  const seats = new Set<Seat>();
  let waiting: Order[] = [];
  let closed = false;

  const dismiss = (seat: Seat, error: unknown): unknown => {
    if (!seats.delete(seat)) return undefined;
    seat.order?.reject(error);
    return seat.thread.stop();
  };
  const hire = (): Seat => {
    const onReply = (reply: Reply): void => {
      const { order } = seat;
      if (!order || !seats.has(seat)) return;
      if ('share' in reply) return order.report(reply.share);
      seat.order = undefined;
      seat.thread.hold(false);
      if ('result' in reply) order.resolve(reply.result);
      else order.reject(errorOf(reply.failure));
      dispatch();
    };
    const seat: Seat = {
      thread: startThread(onReply, (failure) => {
        dismiss(seat, errorOf(failure));
        dispatch();
      }),
    };
    seat.thread.hold(false);
    seats.add(seat);
    return seat;
  };
  const dispatch = (): void => {
    while (waiting.length > 0) {
      const idle = [...seats].filter((seat) => !seat.order);
      if (idle.length === 0 && seats.size === workers) return;
      const order = waiting.shift()!;
      const { kind, input } = order.job;
      try {
        const seat = idle.find(({ job }) => job === order.job) ?? idle[0] ?? hire();
        copying(() => seat.thread.post({ task: order.task, ...(seat.job !== order.job && { job: { kind, input } }) }));
        Object.assign(seat, { order, job: order.job });
        seat.thread.hold(true);
      } catch (error) {
        order.reject(error);
      }
    }
  };
  const withdraw = (test: (order: Order) => boolean): void => {
    for (const order of waiting.filter(test)) order.reject(closedError());
    waiting = waiting.filter((order) => !test(order));
  };

  const open = (job: Job): Session => {
    const session: Session = {
      run: (task, report) =>
        new Promise((resolve, reject) => {
          if (closed) throw closedError();
          waiting.push({ session, job, task, report, resolve, reject });
          dispatch();
        }),
      close() {
        withdraw((order) => order.session === session);
        for (const seat of [...seats].filter((each) => each.job === job)) {
          // Without shared memory, the one way to interrupt a thread is to end it.
          if (seat.order?.session === session) dismiss(seat, closedError());
          if (seat.order) continue;
          seat.job = undefined;
          seat.thread.post(null);
        }
        dispatch();
      },
    };
    return session;
  };

  return {
    workers,
    open,
    async close() {
      closed = true;
      withdraw(() => true);
      await Promise.all([...seats].map((seat) => dismiss(seat, closedError())));
    },
  };
}

// These types are kept apart from the code, so that users' compilers need no declarations of BullMQ.

export interface ConnectionOptions {
  /** redis://[user:password@]host[:port][/database], or rediss:// for TLS. */
  redis: string;
  /** Gets a line for a log when something happens, such as a lost connection. */
  onMessage?: (message: string) => void;
}

export interface ClusterOptions extends ConnectionOptions {
  /** The threads, on all machines together, to cut the work for. Default 16. */
  workers?: number;
}

export interface WorkerOptions extends ConnectionOptions {
  /** The number of threads. Default: one for each core. */
  workers?: number;
  /** Seconds of silence after which this worker's tasks go to others. Default 30. */
  timeout?: number;
}

export interface ClusterWorker {
  /** Finishes the tasks in hand, and takes no more. */
  close(): Promise<void>;
}

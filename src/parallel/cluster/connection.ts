// The connection to Redis. Its errors can carry the password, so none of them gets past here.
import type * as BullMq from 'bullmq';
import type { Redis } from 'ioredis';
import { invalidOption } from '../../core/checks.js';
import { AquifoldError } from '../../core/errors.js';
import type { ConnectionOptions } from './types.js';

const CONNECT_MILLISECONDS = 10_000;
const LONGEST_RETRY_MILLISECONDS = 2000;
const PARTING_MILLISECONDS = 2000;

export interface Connection {
  readonly bullmq: typeof BullMq;
  readonly redis: Redis;
  /** The address, without user and password. */
  readonly name: string;
  tell(message: string): void;
  /** Turns an error from Redis into an AquifoldError without the password. */
  explain(error: unknown): AquifoldError;
  /** Waits for the last commands to reach Redis, unless the connection is lost. */
  briefly(work: Promise<unknown>): Promise<void>;
}

function parseAddress(address: unknown): { name: string; options: { password?: string } } {
  try {
    const { protocol, hostname, host, port, pathname, username, password, search, hash } = new URL(address as string);
    if (!/^rediss?:$/.test(protocol) || !hostname || !/^\/?\d*$/.test(pathname) || search || hash) throw new Error();
    const bare = hostname.replace(/^\[|\]$/g, '');
    const options = {
      host: bare,
      port: Number(port || 6379),
      db: Number(pathname.slice(1)),
      username: decodeURIComponent(username) || undefined,
      password: decodeURIComponent(password) || process.env.AQUIFOLD_REDIS_PASSWORD,
      // Hosts that share an address tell their customers apart by name.
      ...(protocol === 'rediss:' && { tls: /^[\d.]+$|:/.test(bare) ? {} : { servername: bare } }),
    };
    return { name: `${protocol}//${host}${pathname}`, options };
  } catch {
    throw new AquifoldError(
      'invalid-option',
      'The address of Redis must be like redis://user:password@host:6379/0, or rediss:// for TLS. In a password, write characters such as / and # as %2F and %23.',
    );
  }
}

async function loadPackages(): Promise<[typeof BullMq, { Redis: typeof Redis }]> {
  try {
    return await Promise.all([import('bullmq'), import('ioredis')]);
  } catch (error) {
    if (!/MODULE_NOT_FOUND/.test((error as NodeJS.ErrnoException).code ?? '')) throw error;
    const message = 'A cluster needs two optional packages. Install them beside Aquifold: npm install bullmq ioredis';
    throw new AquifoldError('unsupported', message, { cause: error });
  }
}

/** The first attempt must succeed. After that, commands wait for as long as Redis is away. */
export async function connect({ redis: address, onMessage }: ConnectionOptions): Promise<Connection> {
  if (onMessage !== undefined && typeof onMessage !== 'function')
    throw invalidOption('onMessage', 'a function', onMessage);
  const { name, options } = parseAddress(address);
  const [bullmq, { Redis }] = await loadPackages();
  const tell = (message: string): void => onMessage?.(message);
  const explain = (error: unknown): AquifoldError => {
    if (error instanceof AquifoldError) return error;
    const { message, code } = error as NodeJS.ErrnoException;
    const reason = (message || code || String(error)).replace(/\.$/, '');
    const safe = options.password ? reason.replaceAll(options.password, '***') : reason;
    return new AquifoldError('unavailable', `Cannot use Redis at ${name}: ${safe}.`);
  };

  let connected = false;
  const redis = new Redis({
    ...options,
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy: (attempt) => (connected ? Math.min(100 * attempt, LONGEST_RETRY_MILLISECONDS) : null),
  });
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      timer = setTimeout(reject, CONNECT_MILLISECONDS, new Error('it does not answer'));
      redis.on('error', reject);
      redis
        .connect()
        .then(() => redis.ping())
        .then(resolve, reject);
    });
  } catch (error) {
    redis.disconnect();
    throw explain(error);
  } finally {
    clearTimeout(timer);
  }
  connected = true;

  let away = false;
  redis.on('reconnecting', () => {
    if (!away) tell(`Lost Redis at ${name}. Waiting for it.`);
    away = true;
  });
  redis.on('ready', () => {
    if (away) tell('Redis is back.');
    away = false;
  });
  const briefly = (work: Promise<unknown>): Promise<void> =>
    new Promise((resolve) => {
      const limit = setTimeout(resolve, away ? 0 : PARTING_MILLISECONDS);
      const done = (): void => resolve(clearTimeout(limit));
      work.then(done, done);
    });
  return { bullmq, redis, name, tell, explain, briefly };
}

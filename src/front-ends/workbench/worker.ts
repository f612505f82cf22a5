// Everything that computes. Jobs keep no state, so any worker can take one, and ending a worker cancels only its job.
import { expose } from 'comlink';
import { download } from './jobs/downloads.js';
import { compare, drawVariogram, estimate, fit, realize, suggest } from './jobs/models.js';
import { grids, inspect, open } from './jobs/reading.js';

const jobs = { inspect, open, grids, fit, drawVariogram, estimate, compare, realize, suggest, download };

export type Jobs = typeof jobs;

expose(jobs);

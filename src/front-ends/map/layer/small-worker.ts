// The worker for records of numbers, the usual case. It holds kriging alone.
import { fitNumbers, reopenNumbers } from '../../../subjects/interpolate/fit-numbers.js';
import { serveJobs } from './serve-jobs.js';

// It only ever loads what another such worker has fitted.
serveJobs(fitNumbers, reopenNumbers);

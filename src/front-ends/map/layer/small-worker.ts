// The worker for records of numbers, the usual case. It holds kriging alone.
import type { ModelData } from '../../../core/model.js';
import { fitNumbers } from '../../../subjects/interpolate/fit-numbers.js';
import { loadKriging } from '../../../subjects/kriging/model.js';
import { serveJobs } from './serve-jobs.js';

// It only ever loads what another such worker has fitted.
serveJobs(fitNumbers, (saved) => loadKriging((saved as ModelData).state as never, []));

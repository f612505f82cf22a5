// The worker for a layer of records. It holds only the methods that `interpolate` chooses from.
import type { ModelData } from '../../../core/model.js';
import { loadInterpolated } from '../../../subjects/interpolate/interpolate.js';
import { serveJobs } from './serve-jobs.js';

serveJobs((saved) => loadInterpolated(saved as ModelData));

// The worker for classes, and for a model of any method. It loads on demand.
import { fitSamples } from '../../../subjects/interpolate/interpolate.js';
import { loadModel } from '../../../subjects/saved/load-model.js';
import { serveJobs } from './serve-jobs.js';

serveJobs(fitSamples, loadModel);

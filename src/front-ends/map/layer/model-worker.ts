// The worker for a layer of a model, which may be of any method.
import { loadModel } from '../../../subjects/saved/load-model.js';
import { serveJobs } from './serve-jobs.js';

serveJobs(loadModel);

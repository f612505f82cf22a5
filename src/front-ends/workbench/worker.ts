// Everything that computes. Jobs keep no state, so any worker can take one, and ending a worker cancels only its job.
import { expose } from 'comlink';
import { readBase } from './jobs/base-map.js';
import { download, drawFigure } from './jobs/downloads.js';
import { inspect } from './jobs/inspection.js';
import { drawFence, drawSurfaces } from './jobs/logs.js';
import { compare, drawVariogram, estimate, fit, realize, suggest, validate } from './jobs/models.js';
import { grids, open, readRow } from './jobs/reading.js';
import { addFiles } from './jobs/replacing.js';
import { packStudy } from './study-file.js';

const reading = { addFiles, inspect, open, grids, readRow, readBase };
const modeling = { fit, drawVariogram, estimate, validate, compare, realize, suggest, drawFence, drawSurfaces };
const jobs = { ...reading, ...modeling, download, drawFigure, packStudy };

export type Jobs = typeof jobs;

expose(jobs);

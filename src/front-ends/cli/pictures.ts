// Pictures with the command's own warnings and command line. This module loads on demand, and aquifold/plot with it.
import type { Warning } from '../../index.js';
import type { OutputFile, Results } from '../../io/index.js';
import type { Figure } from '../../plot/index.js';
import * as drawing from '../shared/drawing.js';
import { commandLine, printedWarnings, printWarnings } from './messages.js';

export type Presentation = drawing.Presentation;

const onWarning = (warning: Warning): void => printWarnings([warning]);

export const figureFile = (figure: Figure, name: string): Promise<OutputFile> =>
  drawing.figureFile(figure, name, onWarning);

export const drawResults = (results: Results, name: string, presentation: Presentation): Promise<OutputFile> =>
  drawing.drawResults(results, name, presentation, {
    onWarning,
    ending: () => ({ warnings: printedWarnings(), command: commandLine() }),
  });

// The report on a site's drill logs.
import { rounded } from '../../core/errors.js';
import type { Report, ReportSection } from '../report.js';
import { faciesPart, unitsPart } from './class-parts.js';
import { conductivePart } from './conductive-part.js';
import { logFencePanel } from './fence.js';
import { linesOf, realizationPanels, siteMap, withoutLetter } from './figure.js';
import { figureBlock, type ModelPart } from './part.js';
import type { AnyResults, LogResults } from './results.js';
import { logSectionPanel } from './sections.js';
import { checkSite, depthOf } from './site.js';
import { faultSection, holeSection } from './tables.js';

function partOf(results: AnyResults): ModelPart {
  const { model } = results;
  if (model.method === 'stratigraphy') return conductivePart(results as LogResults);
  return model.method === 'facies' ? faciesPart({ ...results, model }) : unitsPart({ ...results, model });
}

/**
 * The report on a site, for `renderReport`: its logs, a fence diagram, sections, plans, and how well the model does.
 *
 * @example
 * const html = renderReport(logReport({ ...logs, model, title: 'Mill Lane' }));
 */
export function logReport(results: AnyResults): Report {
  const { holes, unit, warnings, command } = checkSite(results);
  const part = partOf(results);
  const lines = linesOf(results);
  const facts = {
    Holes: holes.length,
    Logged: `${rounded(holes.reduce((sum, hole) => sum + depthOf(hole), 0))} ${unit}`,
    ...part.facts,
  };
  // A route has only its own section, and a single section that was asked for is no fence.
  const fences = lines.length > 1 ? results.sections : results.sections ? undefined : lines.map(withoutLetter);
  const realizations = realizationPanels(results, lines);
  const sections: ReportSection[] = [
    {
      title: 'Summary',
      blocks: [{ type: 'facts', facts }, ...part.verdict, figureBlock([siteMap(results, lines)], 1)],
    },
    {
      title: 'Fence diagram',
      blocks: lines.length > 0 ? [figureBlock([logFencePanel(results, { sections: fences })], 1)] : [],
    },
    {
      title: 'Sections',
      blocks: lines.map((line, index) =>
        figureBlock([logSectionPanel(results, withoutLetter(line))], 1, index === 0 ? part.sectionCaption : ''),
      ),
    },
    {
      title: 'Realizations',
      blocks:
        realizations.length > 0
          ? [
              figureBlock(
                realizations,
                2,
                'Each is one of many equally likely grounds that agree with every log. Where they differ, the logs cannot tell.',
              ),
            ]
          : [],
    },
    ...part.sections,
    holeSection(results),
    ...faultSection(results),
    ...part.appendices,
  ];
  return {
    title: results.title ?? 'Drill logs',
    subtitle: part.subtitle,
    sections: sections.filter(({ blocks }) => blocks.length > 0),
    warnings,
    command,
  };
}

// The report's parts on the probability of conductive material.
import { rounded } from '../../core/errors.js';
import type { ReportSection } from '../report.js';
import { mapColumns, plansOf } from './figure.js';
import { figureBlock, percent, settingsSection, type ModelPart } from './part.js';
import { surfacePanels, thicknessPanel, windowPanels } from './plans.js';
import type { LogResults } from './results.js';
import { checkSite, depthAbove, roundWithin } from './site.js';
import { stripSection, transitionPanels } from './strips.js';
import { classingSection, validationSection, verdictOf } from './tables.js';

function windowSection(results: LogResults, between: readonly number[]): ReportSection {
  const path = results.paths
    ? ' A path runs through conductive cells that share a face, and is counted where it leaves the top.'
    : '';
  const caption = `The chance that a vertical line meets only conductive material between these depths, and that it meets any.${path} Each dot is a hole's own answer: yellow for yes, blue for no, white if its log cannot tell.`;
  return {
    title: `Windows between ${between[0]} and ${between[1]} ${checkSite(results).unit} deep`,
    blocks: [figureBlock(windowPanels(results, between, results.paths), mapColumns(results), caption)],
  };
}

export function conductivePart(results: LogResults): ModelPart {
  const { holes, model, unit, validation, thickness, between } = checkSite(results);
  const usualDepth = depthAbove(holes, 0.75);
  const bedrock = surfacePanels(results).get('bedrock');
  const columns = mapColumns(results);
  const sections: (ReportSection | undefined)[] = [
    {
      title: 'Plans',
      blocks: [
        figureBlock(
          plansOf(results, 4),
          columns,
          'Dots are the holes that reach this level, colored as they were logged there.',
        ),
        figureBlock(
          [thicknessPanel(results, roundWithin(usualDepth, usualDepth))],
          1,
          'All conductive layers together, whether or not they are joined.',
        ),
      ],
    },
    bedrock && {
      title: 'Bedrock',
      blocks: [
        figureBlock(
          [bedrock.thickness, bedrock.deviation],
          columns,
          'The surface passes through the top of the rock in each hole that ends in it, and under each hole that does not.',
        ),
      ],
    },
    between && windowSection(results, between),
    {
      title: 'The whole site by depth',
      blocks: [
        figureBlock(
          transitionPanels(results),
          3,
          "An intensity is the rate at which a class ends, going down: one over it is that class's mean thickness there. Where the two curves of chance meet, the class at the top no longer tells anything.",
        ),
      ],
    },
    validation && validationSection(validation),
    stripSection(results),
  ];
  return {
    subtitle: 'The probability of conductive material, from drill logs',
    facts: {
      'Conductive, of what is classed': percent(model.proportion),
      ...(thickness?.rock && { Rock: `${rounded(thickness.rock)} ${unit}` }),
      ...(thickness && { 'Unclassed or missing': `${rounded(thickness.unclassed + thickness.gaps)} ${unit}` }),
      ...(validation && {
        'Brier score': rounded(validation.brier, 3),
        Baseline: rounded(validation.baselineBrier, 3),
      }),
    },
    verdict: validation ? [{ type: 'text', text: verdictOf(validation) }] : [],
    sectionCaption:
      'The black line is the likely boundary of the conductive material; without one, a single class is the likelier throughout. Close to a hole the probability turns into its log. Where logs would cover each other, the deepest and nearest are drawn.',
    sections: sections.filter((section) => section !== undefined),
    appendices: [
      ...classingSection(results),
      settingsSection({ model: model.model, datum: model.datum, step: model.step, ...model.settings }),
    ],
  };
}

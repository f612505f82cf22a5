import { describe, expect, it } from 'vitest';
import { readClassTable, soilClassifier } from '../../src/io/index.js';
import { expectError } from '../support/helpers.js';

const classOf = (description, options) => soilClassifier(options)(description).conductive;

describe('USCS symbols', () => {
  it.each([
    ['a', 'GW SW GM SM GP SP GC SC', 'ML CL OL MH CH OH Pt'],
    ['b', 'GW SW GP SP', 'GM SM ML CL OL GC SC MH CH OH Pt'],
  ])('follow the table of interpretation %s', (interpretation, high, low) => {
    for (const symbol of high.split(' ')) expect(classOf(symbol, { interpretation }), symbol).toBe(true);
    for (const symbol of low.split(' ')) expect(classOf(symbol, { interpretation }), symbol).toBe(false);
  });

  it.each([
    ['SP-SM', true],
    ['gw/gc', true],
    ['GC-GM', false],
    ['CL-ML', false],
    ['Silty SAND (SM), moist', false],
    ['SC: clayey sand', false],
    ['Poorly graded sand with silt, SP-SM', true],
    ['COARSE SM GRAVEL', true],
  ])('under b, %s is %s', (description, expected) => {
    expect(classOf(description, { interpretation: 'b' })).toBe(expected);
  });
});

describe('free text', () => {
  it.each([
    ['sandy CLAY', false],
    ['gravel with clay bands', true],
    ['Clay gravel', false],
    ['Stiff clay-like silty SAND', true],
    ['CLAYEY SANDS', true],
    ['trace of clay, fine sand', true],
    ['clay-bound gravel', false],
    ['Gravel sized lumps of stiff clay', false],
    ['sand bands', true],
    ['mudstone gravel', true],
    ['Boulder clay', false],
    ['Weathered shale', false],
    ['Sandstone', null],
    ['MADE GROUND: brown sand', null],
    ['as above with some clay', null],
    ['No recovery', null],
    ['None', null],
    ['', null],
    ['constructor', null],
  ])('%s is %s', (description, expected) => {
    expect(classOf(description)).toBe(expected);
  });

  it("puts the user's words, symbols and whole descriptions first", () => {
    const classTable = {
      Chalk: 'conductive',
      Löss: 'nonconductive',
      'made ground': 'ignore',
      'SP-SM': 'nonconductive',
      SC: 'unknown',
      'Sand, cemented': 'nonconductive',
    };
    const texts = [
      'White CHALK with flints',
      'LÖSS, gelb',
      'MADE GROUND: sand',
      'SP-SM',
      'SP',
      'SC',
      'sand cemented',
      'sand',
    ];
    expect(texts.map((text) => classOf(text, { classTable }))).toEqual([
      true,
      false,
      true,
      false,
      true,
      null,
      false,
      true,
    ]);
    expectError(() => soilClassifier({ classTable: { sand: 'yes' } }), 'invalid-option', /"sand" must be one of/);
  });
});

describe('readClassTable', () => {
  it.each(['', 'word,class\n', 'Site words,\nword,class\n'])('reads a table that starts with %j', async (header) => {
    expect(await readClassTable(`${header}Chalk,1\n"sand, cemented",low\nfill,ignore\n`)).toEqual({
      chalk: 'conductive',
      'sand, cemented': 'nonconductive',
      fill: 'ignore',
    });
  });

  it('reads the class first if a heading says so', async () => {
    expect(await readClassTable('class,word\nlow,sand\nhigh,chalk\n')).toEqual({
      sand: 'nonconductive',
      chalk: 'conductive',
    });
  });

  it('says when it takes a misspelt first row for a header', async () => {
    const warnings = [];
    await readClassTable('chalk,condutive\nmarl,0\n', { onWarning: ({ code }) => warnings.push(code) });
    expect(warnings).toEqual(['header-inferred']);
  });

  it('names the line of a class that it does not know, or that contradicts another', async () => {
    await expect(readClassTable('chalk,1\nmarl,perhaps\n')).rejects.toThrow(/line 2: "perhaps" is no class/);
    await expect(readClassTable('chalk,1\nCHALK,0\n')).rejects.toThrow(/line 2: "CHALK" has another class/);
  });
});

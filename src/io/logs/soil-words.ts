// The default word list. It is model-labelled, not taken from a standard.

export const SOIL_CLASSES = ['conductive', 'nonconductive', 'unknown', 'ignore'] as const;
/** `ignore` takes a word out of the list, so that the rest of the description decides. */
export type SoilClass = (typeof SOIL_CLASSES)[number];

const list = (text: string): string[] => text.split(/,\s*/);

const COARSE =
  list(`sand, gravel, grit, cobble, boulder, pebble, shingle, ballast, quicksand, scree, talus, cobblestone,
  peagravel, snd, sd, grvl, gvl, grav`);
const FINE = list(`clay, silt, mud, peat, muck, ooze, gumbo, hardpan, till, loess, bentonite, kaolin, marl, gyttja,
  brickearth, pipeclay, boulder clay, cly, slt`);
const TIGHT_ROCKS = list('shale, mudstone, claystone, siltstone, slate, phyllite, argillite, mudrock, shle');
/** Whether these conduct depends on their fractures and cement, which a name does not tell. */
const OTHER_ROCKS = list(`rock, bedrock, sandstone, sand stone, sand rock, gritstone, conglomerate, breccia, limestone,
  dolomite, chalk, granite, basalt, gneiss, schist, quartz, quartzite, tuff, coal, ironstone, laterite, caliche`);
/** These may be anything. */
const MIXED = list(`made ground, fill, backfill, topsoil, top soil, soil, loam, overburden, alluvium, concrete, asphalt,
  tarmac, macadam, rubble, no recovery, no sample, core loss, void, cavity`);

export const SOIL_WORDS: ReadonlyMap<string, SoilClass> = new Map([
  ...COARSE.map((word) => [word, 'conductive'] as const),
  ...[...FINE, ...TIGHT_ROCKS].map((word) => [word, 'nonconductive'] as const),
  ...[...OTHER_ROCKS, ...MIXED].map((word) => [word, 'unknown'] as const),
]);

/** Just before a soil, these tell only what its grains are made of or how it formed: "limestone gravel". */
export const GRAIN_SOURCES = new Set([...TIGHT_ROCKS, ...OTHER_ROCKS, 'till', 'alluvium']);
/** What follows one of these, up to the next punctuation mark, is a minor part: "gravel with clay". */
export const BEFORE_MINOR = new Set(
  list('with, w, some, minor, trace, tr, little, few, occasional, occ, rare, scattered, no, containing, including'),
);
/** What comes just before one of these is a minor part: "clay bands". */
export const AFTER_MINOR = new Set(
  list(
    'band, lens, lense, seam, layer, streak, stringer, parting, pocket, interbed, size, sized, bound, free, rich, matrix',
  ),
);

const SILTY_OR_CLAYEY = list('gm, sm, gc, sc');

/** The Unified Soil Classification's symbols, under Johnson and Dreiss's two interpretations. */
export function symbolClasses(interpretation: 'a' | 'b'): Map<string, SoilClass> {
  return new Map([
    ...list('gw, gp, sw, sp').map((symbol) => [symbol, 'conductive'] as const),
    ...SILTY_OR_CLAYEY.map((symbol) => [symbol, interpretation === 'a' ? 'conductive' : 'nonconductive'] as const),
    ...list('ml, cl, ol, mh, ch, oh, pt').map((symbol) => [symbol, 'nonconductive'] as const),
  ]);
}

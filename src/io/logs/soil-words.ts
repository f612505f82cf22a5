// The default word list. It is model-labelled, not taken from a standard.

export const SOIL_CLASSES = ['conductive', 'nonconductive', 'rock', 'unknown', 'ignore'] as const;
/** `ignore` takes a word out of the list, so that the rest of the description decides. */
export type SoilClass = (typeof SOIL_CLASSES)[number];

const list = (text: string): string[] => text.split(/,\s*/);

const COARSE =
  list(`sand, gravel, grit, cobble, boulder, pebble, shingle, ballast, quicksand, scree, talus, cobblestone,
  peagravel, stones, coarse drift, coarse grain, s and g, snd, sd, grvl, grv, gvl, grav, gravl, bldr, cbl,
  arena, grava, gravilla, sabbia, ghiaia, sable, gravier, kies, zand, areia`);
const FINE = list(`clay, silt, mud, peat, muck, ooze, gumbo, hardpan, till, loess, bentonite, kaolin, marl, gyttja,
  brickearth, pipeclay, boulder clay, adobe, pug, fine grain, cly, slt, hdpn,
  arcilla, limo, argilla, argile, limon, schluff, klei, leem, veen, argila, torba, tourbe, torf`);
export const TIGHT_ROCKS = new Set(
  list(`shale, mudstone, claystone, siltstone, slate, phyllite, argillite, mudrock, marlstone, shle, mdst, slst, sltst,
  clst`),
);
/** These are often aquifers themselves, through pores, fissures or caves. */
export const AQUIFER_ROCKS = new Set(
  list(`sandstone, sand stone, sand rock, sandrock, gritstone, conglomerate, limestone, lime rock, limerock, dolomite,
  dolostone, chalk, calcarenite, basalt, lava, sst, sdst, sdsn, lst, lmst, bslt`),
);
const OTHER_ROCKS = list(`rock, bedrock, bed rock, basement, ledge, breccia, granite, granodiorite, diorite, gabbro,
  dolerite, diabase, andesite, rhyolite, dacite, trachyte, syenite, tonalite, pegmatite, porphyry, peridotite,
  serpentinite, carbonatite, amphibolite, mylonite, gneiss, schist, marble, hornfels, greenstone, greywacke, graywacke,
  arkose, chert, quartz, quartzite, tuff, ignimbrite, volcanics, mafic, ultramafic, coal, gypsum, anhydrite, halite,
  ironstone, iron formation, laterite, caliche, calcrete, silcrete, ferricrete, grnt, bdrk`);
/** These may be anything. */
const MIXED = list(`made ground, fill, backfill, topsoil, top soil, soil, loam, overburden, alluvium, drift, concrete,
  asphalt, tarmac, macadam, rubble, no recovery, no sample, core loss, void, cavity, tpsl`);

const ROCKS = [...TIGHT_ROCKS, ...AQUIFER_ROCKS, ...OTHER_ROCKS];

export const SOIL_WORDS: ReadonlyMap<string, SoilClass> = new Map([
  ...COARSE.map((word) => [word, 'conductive'] as const),
  ...FINE.map((word) => [word, 'nonconductive'] as const),
  ...ROCKS.map((word) => [word, 'rock'] as const),
  ...MIXED.map((word) => [word, 'unknown'] as const),
]);

/** These decide only if nothing else does: "coarse grain sandstone", "rocks and sand". */
export const WEAK_WORDS = new Set(list('coarse grain, fine grain, rocks, stones, quartz, drift'));
/** Just before a soil, these tell only what its grains are made of or how it formed: "limestone gravel". */
export const GRAIN_SOURCES = new Set([...ROCKS, 'till', 'alluvium']);
/** What follows one of these, up to the next punctuation mark, is a minor part: "gravel with clay". */
export const BEFORE_MINOR = new Set(
  list('with, w, some, minor, trace, tr, little, few, occasional, occ, rare, scattered, no, containing, including'),
);
/** What comes just before one of these, or after it and "of", is a minor part: "clay bands", "bands of clay". */
export const AFTER_MINOR = new Set(
  list(
    'band, lens, lense, seam, layer, streak, stringer, parting, pocket, interbed, vein, size, sized, bound, free, rich, matrix',
  ),
);
/** Of those, the ones so slight that they say nothing of the interval, even if no other soil is named. */
export const TRACES = new Set(list('streak, stringer, parting, pocket'));

/** A sand or gravel whose pores are filled. */
export const BOUND =
  /\b(clay ?-?bound|clay matrix|(?<!(ly|non|un|semi|part)[ -])cemented(?! (\w+ )?(band|seam|layer|streak|lens)))/;
export const FIRMLY_BOUND = /\b(strong|firm|high|heavi|tight|ful)ly[ -]cemented/;
/** A driller who struck water there overrules that. */
export const YIELDS_WATER = /\bwater[ -]?(bearing|supply)/;
/** What may be written in one word with a soil: "blackshale", "metasandstone". */
export const PREFIX = /^(black|blue|brown|green|gr[ae]y|red|white|yellow|hard|soft|fine|coarse|meta)(?=.{4})/;
/** Real words that are one letter from a soil. */
export const NO_TYPO = /(y|ed|ic|ish|ous|ing)$|^(single|gabion|coddle|quarts|rubber)$/;

const SILTY_OR_CLAYEY = list('gm, sm, gc, sc');

/** The Unified Soil Classification's symbols, under Johnson and Dreiss's two interpretations. */
export function symbolClasses(interpretation: 'a' | 'b'): Map<string, SoilClass> {
  return new Map([
    ...list('gw, gp, sw, sp').map((symbol) => [symbol, 'conductive'] as const),
    ...SILTY_OR_CLAYEY.map((symbol) => [symbol, interpretation === 'a' ? 'conductive' : 'nonconductive'] as const),
    ...list('ml, cl, ol, mh, ch, oh, pt').map((symbol) => [symbol, 'nonconductive'] as const),
  ]);
}

/** The main soils of Dutch logs: zand, grind, klei, leem and veen. There GM is "geen monster", no sample. */
export const DUTCH_CODES: Readonly<Record<string, SoilClass>> = {
  z: 'conductive',
  g: 'conductive',
  k: 'nonconductive',
  l: 'nonconductive',
  v: 'nonconductive',
};

// The names that people give to coordinates, in tables and in records.

/** Two names that may be those of x and y. */
export interface CoordinatePair {
  readonly x: string;
  readonly y: string;
  /** Whether the names mean longitude and latitude. */
  readonly geographic: boolean;
}

/** East and north, in order of preference, in lower case and without accents. The last pair is the geographic one. */
const AXIS_WORDS = [
  ['x(?:location)?', 'y(?:location)?'],
  [
    'eastings?|east|est|este|leste|ost|oost|(?:rechts|ost)wert|rechts|abscisse|东坐标',
    'northings?|north|nord|norte|noord|(?:hoch|nord)wert|hoch|ordonnee|北坐标',
  ],
  [
    'longitud(?:e|ine)?|long?|lng|lange(?:ngrad)?|laenge|lengtegraad|dlugosc|długosc|boylam|bujur|долгота|经度|経度|經度|경도',
    'latitud(?:e|ine)?|lat|breite(?:ngrad)?|breedtegraad|szerokosc|enlem|lintang|широта|纬度|緯度|위도',
  ],
];
/** What may be joined to an axis's word without changing its meaning. */
const FILLER =
  '(?:utm|[ck]oord(?:inat[ae]?|enada)?s?|location|loc|pos|point|dec(?:imal)?|dd|deg(?:rees)?|wgs84|k?m|ft|feet|met(?:er|re)s|va|1|坐标|座標)*';

/** In lower case, without accents or what stands in brackets, and with a space between words. */
const wordsOf = (name: string): string =>
  name
    .slice(0, 200)
    .normalize('NFKD')
    .replace(/\p{M}|[([][^()[\]]*[)\]]/gu, '')
    .normalize('NFC')
    .replace(/(\p{Ll})(\p{Lu})|(\p{L})(\d)/gu, '$1$3 $2$4')
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, ' ')
    .trim();

/** For the names that hold an axis's word: the rest of each, which is empty if the name is only that word and filler. */
function restsOf(names: readonly string[], words: string): [name: string, rest: string][] {
  const [alone, among] = [RegExp(`^${FILLER}(?:${words})${FILLER}$`), RegExp(`(?<=^| )(?:${words})(?= |$)`)];
  return names
    .flatMap((name): [string, string][] => {
      const text = wordsOf(name);
      if (alone.test(text.replaceAll(' ', ''))) return [[name, '']];
      return among.test(text) ? [[name, text.replace(among, '*')]] : [];
    })
    .sort((a, b) => wordsOf(a[0]).length - wordsOf(b[0]).length);
}

/** Which axis a name means, such as "Easting (m)" or "GPS_Lat", and whether it says nothing else. */
export function axisOfName(name: string): { axis: 'x' | 'y'; geographic: boolean; plain: boolean } | undefined {
  for (const kind of [2, 1, 0]) {
    for (const [index, words] of AXIS_WORDS[kind].entries()) {
      const [found] = restsOf([name], words);
      if (found) return { axis: index ? 'y' : 'x', geographic: kind === 2, plain: !found[1] };
    }
  }
  return undefined;
}

/**
 * The pairs among the names, the likeliest first. Plain names such as x and y come before those with a prefix or suffix,
 * such as well_lat and well_lon, which make a pair only if they are otherwise alike.
 */
export function coordinatePairs(names: readonly string[]): CoordinatePair[] {
  const [plain, others]: CoordinatePair[][] = [[], []];
  [...AXIS_WORDS, ['e', 'n']].forEach(([east, north], kind) => {
    const norths = restsOf(names, north);
    for (const [x, rest] of restsOf(names, east)) {
      const partner = norths.findIndex(([name, other]) => other === rest && name !== x);
      if (partner >= 0) (rest ? others : plain).push({ x, y: norths.splice(partner, 1)[0][0], geographic: kind === 2 });
    }
  });
  return [...plain, ...others.filter((pair) => pair.geographic), ...others.filter((pair) => !pair.geographic)];
}

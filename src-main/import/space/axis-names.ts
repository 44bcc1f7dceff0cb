/** What a column's name says about the coordinate that it holds. */

export interface AxisName {
  axis: 'x' | 'y'
  isDegrees: boolean
  /** The name without its axis word. The two columns of a pair have the same rest. */
  rest: string
}

/** Whole words, then words that may be run together with others. Names are compared without case or accents. */
const AXES = [
  {
    axis: 'x',
    isDegrees: true,
    pattern:
      /\b(?:lon|long|lng|lgt|lange|laenge|dlugosc)\b|longitud[a-z]?(?:ne)?|la?e?ngd?e?n?gra+d|долгота|经度|経度|(?<=\b(?:dec|gps|geo|start|end))(?:long?|lng)\b|\b(?:long?)(?=dd|deg|wgs)/,
  },
  {
    axis: 'y',
    isDegrees: true,
    pattern:
      /\b(?:lat|breite|szerokosc)\b|latt?itud[a-z]?(?:ne)?|bre(?:iten|edte|dde)gra+d|широта|纬度|緯度|(?<=\b(?:dec|gps|geo|start|end))lat\b|\blat(?=dd|deg|wgs)/,
  },
  {
    axis: 'x',
    isDegrees: false,
    pattern:
      /eastings?|ostwert|rechtswert|(?<=coords )x 1\b|(?<=\bos)east|\b(?:g?x|east|este?|ost|rechts)\b|\bx(?=co|block|pos|utm|loc|m\b|km\b|ft\b)|(?<=coord|point|pos|utm|geo|map|grid|gps)x\b|(?<=\b(?:utm|bng|osgb|lv 95|lv 03|coord) ?)e\b|\be(?= (?:utm|coord|koord))/,
  },
  {
    axis: 'y',
    isDegrees: false,
    pattern:
      /northings?|nordwert|hochwert|(?<=coords )x 2\b|(?<=\bos)nrth|\b(?:g?y|north|norte|nord|hoch)\b|\by(?=co|block|pos|utm|loc|m\b|km\b|ft\b)|(?<=coord|point|pos|utm|geo|map|grid|gps)y\b|(?<=\b(?:utm|bng|osgb|lv 95|lv 03|coord) ?)n\b|\bn(?= (?:utm|coord|koord))/,
  },
] as const

/** "decimalLongitude" gives "decimal longitude", and "X_COORD2" gives "x coord 2". */
export function spacedName(name: string): string {
  const plain = name.normalize('NFD').replace(/\p{M}/gu, '').replace(/ł/gi, 'l')
  return (plain.match(/\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|\p{Lo}+|\d+/gu) ?? []).join(' ').toLowerCase()
}

export function axisOfName(name: string): AxisName | undefined {
  const spaced = spacedName(name)
  // coords.x2, as R's sp package names it, is a y: the longest match decides.
  const lengthIn = (pattern: RegExp): number => pattern.exec(spaced)?.[0].length ?? 0
  const [best] = AXES.filter(({ pattern }) => pattern.test(spaced)).sort(
    (a, b) => Number(b.isDegrees) - Number(a.isDegrees) || lengthIn(b.pattern) - lengthIn(a.pattern),
  )
  if (!best) return undefined
  const rest = spaced.replace(best.pattern, '').replace(/\b[xyen]\b|\s/g, '')
  return { axis: best.axis, isDegrees: best.isDegrees, rest }
}

/** The order that a name such as `lat_long` gives to the pairs in its column. */
export function orderInName(name: string): 'lon-lat' | 'lat-lon' | undefined {
  const letters = spacedName(name).replaceAll(' ', '')
  if (/lat(?:itude)?(?:lon|lng)|^yx$/.test(letters)) return 'lat-lon'
  return /(?:long?|longitude|lng)lat|^xy$/.test(letters) ? 'lon-lat' : undefined
}

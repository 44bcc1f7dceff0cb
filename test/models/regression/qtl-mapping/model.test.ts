import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { InputError } from '../../../../src-main/contract/errors.ts'
import { qtlMapping } from '../../../../src-main/models/regression/qtl-mapping/model.ts'
import { scanOf } from '../../../../src-main/models/regression/qtl-mapping/scan.ts'
import { sum } from '../../../../src-main/numerics/statistics.ts'
import { expectBelow, expectNear } from '../../../support/checks.ts'
import { columnsOf, fitHere } from '../../../support/fit.ts'
import { fixturePath, readCsv } from '../../../support/shared-data.ts'
import { datasetOf, hyperPath, prepareWith, readCross, simulatedCross, SMALL } from './crosses.ts'
import { GAPPY } from './reference.ts'

const SHORT = { warmup: 50, draws: 150, chains: 2 }
const hyper = await readCross(readFileSync(hyperPath('cross'), 'utf8'), readFileSync(hyperPath('map'), 'utf8'), 'bp')

describe('the hyper cross', () => {
  /** On these, some mice differ between markers at one position, which hyper-scanone.csv partly puts down to errors. */
  const DISCORDANT = ['1', '11', '15', '16', '17']

  test.each([
    ['hyper-scanone.csv', false, 900],
    ['hyper-scanone-spaced.csv', true, 380],
  ])("the LOD curve is R/qtl's in %s", (file, isDiscordant, least) => {
    const { chromosomes, trait } = prepareWith(hyper).problem
    const reference = Map.groupBy(readCsv(fixturePath(`genetics/${file}`)), ({ chr }) => chr)
    const gaps = chromosomes
      .filter(({ name }) => DISCORDANT.includes(name) === isDiscordant)
      .flatMap((chromosome) => {
        const rows = reference.get(chromosome.name)!.filter(({ cM }) => Number(cM) >= chromosome.positions[0])
        const { lods } = scanOf(
          chromosome,
          trait,
          Float64Array.from(rows, ({ cM }) => Number(cM)),
        )
        return rows.map(({ lod }, k) => Math.abs(lods[k] - Number(lod)))
      })
    expect(gaps.length).toBeGreaterThan(least)
    expectBelow(`largest difference over ${gaps.length} positions`, Math.max(...gaps), 0.002)
  })

  test('over the whole genome, chromosomes 4 and 1 lead', async () => {
    const result = await fitHere(qtlMapping, hyper, {}, { ...SHORT, draws: 400 })
    const peaks = columnsOf(result, 'peaks')
    expect(peaks.chromosome.slice(0, 2)).toEqual(['4', '1'])
    expect(Math.abs(peaks.position[0] - 29.5)).toBeLessThan(1)
    expect(result.findings[0]).toMatch(/^Chromosome "4" carries a locus .* changes "bp" by -6/)
    expect(result.findings.at(-1)).toContain('"4" at 29.5 cM, with a LOD score of 8.09')
    const { x, xEnd, mean } = columnsOf(result, 'intensity')
    expect(sum(mean.map((height, k) => height * (xEnd[k] - x[k])))).toBeCloseTo(result.estimates.loci.mean, 8)
    const fitted = columnsOf(result, 'fitted')
    expect(Math.abs(sum(fitted.mean) - sum(fitted.observed)) / 250).toBeLessThan(0.3)
  })

  test('chromosome 4 alone agrees with an independent sampler', async () => {
    const result = await fitHere(qtlMapping, hyper, { chromosomes: [4] }, { warmup: 100, draws: 2500 })
    const { probability, prior, bayesFactor } = columnsOf(result, 'bayes-factors')
    expectBelow('P(no locus)', probability[0], 0.001)
    expectNear('P(one locus)', probability[1], 0.67, 0.04)
    expectNear('P(two loci)', probability[2], 0.27, 0.04)
    expect(bayesFactor[2]).toBeCloseTo(probability[2] / probability[1] / (prior[2] / prior[1]), 10)
    expectNear('sum of effects', result.estimates.totalEffect.mean, -6.26, 0.15)
    expectNear('sigma', result.estimates.sigma.mean, 7.9, 0.03)
  })
})

describe('what is reported', () => {
  test('two loci on one chromosome give two peaks, each with its own effect', async () => {
    const result = await fitHere(
      qtlMapping,
      datasetOf(
        simulatedCross(300, 1, [
          [15, 2],
          [85, -2],
        ]),
      ),
      {},
      SHORT,
    )
    const { position, effect } = columnsOf(result, 'peaks')
    const order = position[0] < position[1] ? [0, 1] : [1, 0]
    expect(order.map((k) => Math.round(position[k] / 10 - 0.5))).toEqual([1, 8])
    expect(order.map((k) => Math.round(effect[k]))).toEqual([2, -2])
    expect(result.findings[1]).toContain('carries a further locus')
  })

  test('a trait with no locus is not given one', async () => {
    const result = await fitHere(qtlMapping, datasetOf(simulatedCross(200, 3, [])), {}, SHORT)
    expect(result.findings[0]).toContain('point to no chromosome')
  })

  test.each([1e-90, 1e90])('units of %d give the same answer', async (unit) => {
    const scaled = { ...GAPPY, trait: GAPPY.trait.map((y) => (y + 100) * unit) }
    const [plain, other] = await Promise.all(
      [GAPPY, scaled].map((cross) => fitHere(qtlMapping, datasetOf(cross), {}, SHORT)),
    )
    expect(other.estimates.loci.mean).toBe(plain.estimates.loci.mean)
    expect(other.estimates.sigma.mean / unit).toBeCloseTo(plain.estimates.sigma.mean, 6)
    expect(other.estimates.sigma.sd! / unit).toBeCloseTo(plain.estimates.sigma.sd!, 6)
  })

  test('a trait that one marker explains exactly gets finite numbers and a warning', async () => {
    const cross = simulatedCross(60, 1, [])
    const result = await fitHere(
      qtlMapping,
      datasetOf({ ...cross, trait: cross.genotypes.map((row) => Number(row[3])) }),
      {},
      SHORT,
    )
    expect(Math.abs(columnsOf(result, 'peaks').position[0] - 30)).toBeLessThan(5)
    expect(result.notices.map(({ text }) => text).join()).toContain('only two values')
  })
})

describe('files', () => {
  const MAP = 'marker,chr,cM\na,1,0\nb,1,20\nc,1,50\n'
  const rowsOf = (zero: string, one: string, gap = '') =>
    SMALL.genotypes.map((row, i) => {
      const cells = [...row].map((cell, k) => (k === 1 && i % 2 === 0 ? gap : cell === '0' ? zero : one))
      return `${SMALL.trait[i]},${cells}`
    })
  const fileOf = (header: string, rows: string[]) => [header, ...rows].join('\n')
  const CROSS = fileOf('y,a,b,c', rowsOf('0', '1'))
  const prepared = async (cross: string, map: string, options = {}) => prepareWith(await readCross(cross, map), options)
  const expectPlain = async (cross: string, map: string) => {
    const found = await prepared(cross, map)
    expect(found.problem).toEqual((await prepared(CROSS, MAP)).problem)
    return found.notices.map(({ text }) => text).join('\n')
  }

  test.each([
    ['A', 'H', '-'],
    ['AA', 'AB', 'NA'],
    ['BB', 'BA', ''],
    ['1', '2', '-'],
  ])('codes %s and %s, with "%s" missing', async (zero, one, gap) => {
    await expectPlain(fileOf('y,a,b,c', rowsOf(zero, one, gap)), MAP)
  })

  test.each([
    ['by name', 'Mb,Position (cM),Chromosome,SNP\n9,50,1,c\n1,0,1,a\n4,20,1,b\n'],
    ['by content', 'p,q,r\n0,a,1\n20,b,1\n50,c,1\n'],
    ['as R writes a map', '"","chr","pos"\n"a","1",0\n"b","1",20\n"c","1",50\n'],
    ['with no names', 'a,1,0\nb,1,20\nc,1,50\n'],
  ])("the map's columns are found %s", async (_, map) => void (await expectPlain(CROSS, map)))

  test("R/qtl's layout is its own map, and an X with other codes is set aside", async () => {
    const rows = rowsOf('A', 'H', '-').map((row, i) => `${row},male,${i < 4 ? 'A,A' : 'B,B'}`)
    const file = fileOf('y,a,b,c,sex,x1,x2', [',1,1,1,,X,X', ',0,20,50,,3.5,9', ...rows])
    const notices = await expectPlain(file, file)
    expect(notices).toContain('first two rows hold the map')
    expect(notices).toContain('Set aside chromosome "X"')
    expect(notices).not.toContain('Left out')
    expect((await prepared(file, file, { chromosomes: ['X'] })).codes).toEqual(['A', 'B'])
  })

  test('whatever is not used is named', async () => {
    const rows = [...rowsOf('0', '1'), ',0,0,0'].map((row) => `${row},7,1,0`)
    const notices = await expectPlain(
      fileOf('y,a,b,c,weight,__proto__,lost', rows),
      `${MAP}__proto__,2,4\nlost,1,\nabsent,1,9\n`,
    )
    for (const text of [
      '1 row with no value of "y"',
      'not name: "weight"',
      'no genotypes: "absent"',
      'in the map: "lost"',
      'positions: "2"',
    ]) {
      expect(notices).toContain(text)
    }
  })

  test('markers at one position are set apart, with a notice', async () => {
    const { problem, notices } = await prepared(CROSS, MAP.replace('50', '20'))
    expect([...problem.chromosomes[0].positions]).toEqual([0, 20, 20.000001])
    expect(notices.at(-1)?.text).toContain('same position, in the order of the map: "c"')
  })

  test('positions that look like Morgans get a warning', async () => {
    const { notices } = await prepared(CROSS, 'marker,chr,cM\na,1,0\nb,1,0.2\nc,1,0.5\n')
    expect(notices.at(-1)?.text).toContain('Morgans')
  })

  test.each([
    [
      'three genotypes',
      `${fileOf('y,a,b,c', rowsOf('A', 'H'))}\n1,B,B,H`,
      MAP,
      {},
      /3 genotypes: .*"B" \(2 times\).*F2/,
    ],
    ['one genotype', fileOf('y,a,b,c', rowsOf('A', 'A')), MAP, {}, /Every genotype is "A"/],
    ['a constant trait', fileOf('y,a,b,c', Array(6).fill('2,0,1,0')), MAP, {}, /trait that varies/],
    ['extreme units', `${CROSS}\n1e200,0,1,0`, MAP, {}, /Change its units/],
    ['one row', 'y,a,b,c\n1,0,1,0', MAP, {}, /only 1 individual/],
    ['a trait of words', fileOf('y,a,b,c', Array(6).fill('tall,0,1,0')), MAP, {}, /needs numbers/],
    ['a marker as the trait', CROSS, `${MAP}y,1,60\n`, {}, /"y" is a marker/],
    ['the map of other markers', CROSS, 'marker,chr,cM\nd,1,0\ne,1,9\n', {}, /names none of the marker columns/],
    ['the cross as its map', CROSS, CROSS, {}, /no map in it/],
    ['a map with no positions', CROSS, 'marker,chr\na,1\nb,1\nc,1\n', {}, /Name its columns/],
    ['a physical map', CROSS, MAP.replace('cM', 'Mb'), {}, /physical positions/],
    ['base pairs', CROSS, MAP.replace('50', '50000000'), {}, /base pairs/],
    ['a marker listed twice', CROSS, `${MAP}a,2,5\n`, {}, /"a" more than once/],
    ['markers at one position', CROSS, 'marker,chr,cM\na,1,5\nb,1,5\nc,2,5\n', {}, /two different positions/],
    ['an unknown chromosome', CROSS, MAP, { chromosomes: [7] }, /"7". Choose from "1"/],
    ['a variance in other units', CROSS, MAP, { sigma2: 1e-12 }, /out of all proportion/],
  ])('%s: refused with the cause', async (_, cross, map, options, message) => {
    const error = await prepared(cross, map, options).catch((thrown) => thrown)
    expect(error).toBeInstanceOf(InputError)
    expect(error.message).toMatch(message)
  })
})

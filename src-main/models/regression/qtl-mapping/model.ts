import { defineModel } from '../../model.ts'
import { qtlOptions } from './options.ts'
import { prepare } from './prepare.ts'
import { sampler } from './sampler.ts'
import { scanOf, scanPositions } from './scan.ts'
import { summarise } from './summarise.ts'

export const qtlMapping = defineModel({
  id: 'qtl-mapping',
  title: 'Genes behind a trait',
  questions: [{ text: 'How many genes affect this trait, and where do they lie?' }],
  summary:
    'From a backcross and its genetic map: the number of loci (QTL) that affect a measured trait, their positions and their effects, beside the classical LOD curve.',
  assumptions: [
    'The individuals come from one backcross of two inbred lines, so every locus has two genotypes.',
    'The effects of the loci add up, with no interactions, and the rest of the variation is normal.',
    "The map and the genotypes have no errors, and crossovers do not interfere with one another (Haldane's map function).",
    'Whether a marker was typed may depend on the trait, but individuals that were not typed stay in the file.',
    'Loci lie between the first and the last typed marker of a chromosome.',
  ],
  citation:
    'Waagepetersen, R. and Sorensen, D. (2001). A tutorial on reversible jump MCMC with a view toward applications in QTL-mapping. International Statistical Review 69, 49-61.',
  data: 'table',
  roles: [
    { role: 'response', required: true, title: 'Trait' },
    { role: 'covariates', required: true, title: 'Markers', takesRest: 'all' },
  ],
  attachments: [
    {
      name: 'map',
      title: 'Genetic map',
      description:
        "A table of marker, chromosome and position in cM. If the cross is in R/qtl's csv layout, with these in its top rows, the map is that same file.",
      kind: 'table',
      required: true,
    },
  ],
  options: qtlOptions,
  example: {
    title: 'Blood pressure in mice',
    description: 'A backcross of 250 male mice, with 170 markers on 19 chromosomes.',
    file: 'genetics/hyper-cross.csv',
    simulated: false,
    credit: 'Sugiyama et al. (2001), from the R package qtl.',
    reading: { columns: { response: ['bp'], id: ['id'] } },
    attachments: { map: 'genetics/hyper-map.csv' },
  },
  prepare,
  tasks: ({ problem: { chromosomes, trait } }) =>
    chromosomes.map((chromosome) => () => scanOf(chromosome, trait, scanPositions(chromosome))),
  sampler,
  summarise,
})

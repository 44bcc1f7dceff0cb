/** The files of the manual, taken into the page's build, by their paths from the project's root. */

function fromRoot(files: Record<string, string>): Map<string, string> {
  return new Map(Object.entries(files).map(([path, file]) => [path.slice('../../'.length), file]))
}

export const TEXTS = fromRoot(
  import.meta.glob<string>(['../../docs/**/*.md', '../../resources/examples/CREDITS.md', '../../LICENSE'], {
    query: '?raw',
    import: 'default',
    eager: true,
  }),
)

/** Addresses only: a picture is fetched when it is shown. */
export const PICTURES = fromRoot(
  import.meta.glob<string>('../../docs/**/*.png', { query: '?url', import: 'default', eager: true }),
)

/** The tutorials' data, which a link saves, since an installed application keeps its examples out of sight. */
export const DOWNLOADS = fromRoot(
  import.meta.glob<string>('../../resources/examples/**/{simulated-burglaries,clmfires,leukaemia-freireich}.*', {
    query: '?url',
    import: 'default',
    eager: true,
  }),
)

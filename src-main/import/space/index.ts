/** The spatial side of the importer: locations, coordinate systems, study windows and regions. */
export { searchCrs } from './crs/search.ts'
export { type PlacesReport, readPlaces } from './places.ts'
export { readRegions } from './regions.ts'
export { guessLocationRoles } from './roles.ts'
export { readWindow } from './window-file.ts'

/** The desktop application's entry. It must not await at the top level: `ready` waits for this module to finish. */
import { fileURLToPath } from 'node:url'
import * as electron from 'electron'
import { installationAt } from '../../service/installation.ts'
import { startDesktop } from './desktop.ts'

startDesktop(electron, installationAt(fileURLToPath(new URL('..', import.meta.url)), 'build'))

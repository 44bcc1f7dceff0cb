/** The roles from which a record's time, place and follow-up are read. */
import { type Role, WHEN_ROLES } from '../../src-main/contract/reading.ts'

export const TIME_ROLES: Role[] = [...WHEN_ROLES, 'time']
export const PLACE_ROLES: Role[] = ['x', 'y', 'location']
export const FOLLOW_UP_ROLES: Role[] = [
  'event',
  'censored',
  'entry',
  'left',
  'right',
  'origin',
  'eventDate',
  'lastSeen',
]

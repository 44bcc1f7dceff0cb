import { test } from 'vitest'
import { expectAtLeast } from '../support/checks.ts'
import { Killer, PHASES } from './killing.ts'

test('killed at 100 random moments, the project opens sound and holds all that was reported as saved', async () => {
  const killer = new Killer()
  for (let kill = 0; kill < 100; kill++) {
    // Writes are a small part of the time, so two rounds in three aim at them.
    await killer.kill(PHASES[kill % PHASES.length], Math.floor(kill / PHASES.length) % 3 !== 1)
  }
  expectAtLeast('Kills survived', killer.tally.kills, 100)
  expectAtLeast('Kills inside a write', killer.tally.insideWrites, 30)
  expectAtLeast('Kills that left the project half changed', killer.tally.rolledBack, 5)
})

import axe from 'axe-core'
import type { Page } from 'playwright-core'
import { expect } from 'vitest'

/** axe-core finds nothing serious or critical on the page as it stands, in the light theme or the dark one. */
export async function expectAccessible(page: Page) {
  // Evaluated, since the page's content security policy refuses an added script.
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source)
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme })
    const findings = await page.evaluate(async () => {
      // Colours in mid-transition belong to neither theme.
      await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)))
      for (const animation of document.getAnimations()) {
        if (animation.effect?.getComputedTiming().endTime !== Infinity) animation.finish()
      }
      const { violations } = await (window as unknown as { axe: typeof axe }).axe.run({ resultTypes: ['violations'] })
      return violations
        .filter(({ impact }) => impact === 'serious' || impact === 'critical')
        .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html.slice(0, 160)} ${node.failureSummary}`))
    })
    expect(findings, `in the ${colorScheme} theme`).toEqual([])
  }
}

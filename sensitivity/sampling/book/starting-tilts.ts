/** Ways to a large loss that a pilot might never meet, since the shortfall does not rise on the way to them. */
import { expectedOf, type Layout } from './layout.js'
import { type Tilt, untilted } from './paths.js'
import type { SizeClasses } from './size-classes.js'

/** One claim that is rare. All classes of which a path seldom has a claim become equally frequent. */
function byOneClaim(layout: Layout, classes: readonly SizeClasses[]): Tilt {
  const counts = classes.map(({ masses }, i) => masses.map((mass) => mass * expectedOf(layout, i)))
  const rare = counts.flat().filter((count) => count > 0 && count < 1).length
  const gains = counts.map((own) =>
    own.map((count) => (count > 0 && rare > 0 ? Math.max(1, 1 / rare / count) : 1)),
  )
  return { ...untilted(layout, 0), gains }
}

/** Their shares are not yet set. */
export const startingTilts = (layout: Layout, classes: readonly SizeClasses[]): Tilt[] => [
  byOneClaim(layout, classes),
]

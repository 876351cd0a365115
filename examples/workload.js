// The steady workload of an M/G/1 queue, as a Poisson functional. A point at t > 0 is a job that came t ago, and
// its mark is its service time. The workload is the most by which the work since any moment exceeds the time since.
//
// No finite past settles that for certain. Once the excess lies DEPTH below its record, the chance of a new record
// is under 1e-8 at intensities up to 0.6 (Lundberg's bound), so the search stops there.
const DEPTH = 30

/** @type {import('ruinwise').PoissonFunctional<number>} */
export default {
  dimension: 1,
  mark: (random) => 2 * random.uniform(),
  evaluate(points) {
    let [work, workload, searched] = [0, 0, 0]
    while (work - searched > workload - DEPTH) {
      const until = searched + DEPTH
      for (const { position, mark } of points.within({ low: [searched], high: [until] })) {
        work += mark
        workload = Math.max(workload, work - position[0])
      }
      searched = until
    }
    return { value: workload, stoppingSet: [{ low: [0], high: [searched] }] }
  },
}

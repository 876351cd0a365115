# How likely is the origin to lie in a cluster of five or more overlapping discs?
geometry: boolean
dimension: 2
intensity: 0.8
radius: { law: uniform, min: 0.3, max: 0.6 }
functional: clusterSize
atLeast: 5

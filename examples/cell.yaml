# The mean area that is nearer to a typical base station than to any other. It is 1/intensity.
geometry: voronoi
dimension: 2
intensity: 2
functional: area

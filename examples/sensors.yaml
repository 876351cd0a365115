# Sensors scattered at random, each of which sees a disc. How likely is a given spot to be seen?
geometry: boolean
dimension: 2
intensity: 40 # sensors a square kilometre
radius: { law: uniform, min: 0.05, max: 0.15 } # kilometres
functional: covered

# Which of two reactors to build, and how many pumps to buy, to make 10 units at the least cost.
variables:
  small: binary
  large: binary
  pumps: [0, 5, integer]
  x: [0, 20]   # the feed of the small reactor
  y: [0, 20]   # and that of the large one
minimize: 4*small + 9*large + 2*pumps + x + 0.6*y
subject_to:
  - 4*log(1 + x) + 3*sqrt(y) >= 10
  - x <= 8*small
  - y <= 20*large
  - x + y <= 3*pumps

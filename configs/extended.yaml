# The experiments of paper.yaml over more seeds, for narrower intervals.
stqp:
  seeds: 15
  variant_seeds: 3
  variant_max_vertices: 1000

textbook:
  seeds: 60

canonical_dual:
  seeds: 25

branch_and_lift:
  iteration_limit: 10000

# The experiments of paper.yaml over more seeds, for narrower intervals.
stqp:
  seeds: 12
  variant_seeds: 2
  variant_max_vertices: 500

textbook:
  seeds: 60

canonical_dual:
  seeds: 25

branch_and_lift:
  iteration_limit: 10000

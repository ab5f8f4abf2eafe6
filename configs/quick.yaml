# A first look, and what `make test` runs: small instances that need no download.
stqp:
  graphs: [c-fat200-5, hamming8-2, johnson16-2-4, keller4, MANN_a27]
  seeds: 2
  variant_max_vertices: 200
  benchmark: {graphs: [keller4], starts: 20}

textbook:
  benchmark: {models: [ex2_1_1, st_e04, trig]}

canonical_dual:
  sizes: [2, 5, 10, 20, 50]
  tsplib: false
  seeds: 3
  evaluations: 20000
  benchmark: {compared_size: 30, large_size: 100, instances: 1}

branch_and_lift:
  tolerances: [0.1, 0.001, 0.00001]
  rhos: [10]
  iteration_limit: 100
  cells: [4, 16]
  sdp_cells: [4, 16]

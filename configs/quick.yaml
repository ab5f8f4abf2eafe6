# A first look, and what `make test` runs: small instances that need no download.
stqp:
  graphs: [c-fat200-5, hamming8-2, johnson16-2-4, keller4, MANN_a27]
  seeds: 2
  variant_max_vertices: 200
  benchmark: {graphs: [keller4], starts: 20}

textbook:
  benchmark: {models: [ex2_1_1, st_e04, trig]}

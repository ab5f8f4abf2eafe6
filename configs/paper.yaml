# The default config. Any other lists only what it changes; docs/configuration.md has every key.
require_data: false

stqp:
  graphs: all
  seeds: 5
  starts: 220
  gammas: [0.01, 0.1, 10, 100]
  # Other readings of what the text leaves open, tried on the smaller graphs.
  variant_seeds: 1
  variant_max_vertices: 300
  variants:
    non-negative starts: {starts: nonnegative}
    Gaussian starts: {starts: gaussian}
    epsilon 0.1: {epsilon: 0.1}
    rho 2: {rho: 2}
    short steps: {max_step: 0.1}
    no acceleration: {accelerate: false}
    median as f_ref: {reference: median}
    best as f_ref: {reference: best}
    distances not squared: {squared_distances: false}
    starts not normalised: {features: raw}
    signs hidden from the SVM: {features: magnitudes}
  benchmark:
    graphs: [brock200_1, brock800_1, p_hat1500-2, C2000.9, keller6]
    starts: 60

textbook:
  seeds: 12
  benchmark: {models: all, time_limit: 60}

canonical_dual:
  more_models:
    g11: examples/cec2006/g11.yaml
    g15: examples/cec2006/g15.yaml
    g23: examples/cec2006/g23.yaml
  sizes: [2, 5, 10, 20, 50, 100, 200, 300, 400, 500]
  time_limit: 10
  tsplib: true
  seeds: 5
  evaluations: 100000
  benchmark: {compared_size: 125, large_size: 500, instances: 3, time_limit: 120}

branch_and_lift:
  case_study:
    horizon: 10
    bounds: [-1, 1]
    # A stand-in: our copy of the paper lacks its kernels. With them, replace these two lines.
    add: ["t/20 * (sin(pi*t/20) + 1)"]
    subtract: ["3*t/40 * (cos(pi*t/20) - 1)"]
  tolerances: [0.1, 0.01, 0.001, 0.0001, 0.00001, 0.000001]
  rhos: [0.1, 1, 10]
  iteration_limit: 1000
  cells: [2, 4, 8, 16, 32]
  sdp_cells: [2, 4, 8, 16, 32, 64, 128, 256]
  node_limit: 500

# What programs written against format version 2 may use, where that is more than in version 1.
parameters:
  infimum:solve: [model, gap, absolute_gap, time_limit, node_limit, bounding, branching, selection,
    tightening, local_search, dual_bound, tuned, without, progress, tree, certificate]
  infimum:read_graph: [path, format, separator, header, columns, comments, labels]
  infimum:Model.variable: [self, name, lower, upper, integer]
  infimum.method:Method: [name, family, section, reference, function, guarantee, library, uses_gradient, note]
  infimum.replication.measurements:Measured: [value, interval, note, readings, undecided]
  infimum.modeling:Limits: [gap, relative, clock, nodes, absolute_gap]
  infimum:solve_dual: [model, gap, method]
  infimum:branch_and_lift: [problem, tolerance, time_limit, iteration_limit, rho, basis, variant, progress,
    enclosure]
  infimum:Model.integer: [self, name, lower, upper]
  infimum:Model.binary: [self, name]
  infimum.proofs.verification:verify_file: [model, path]
  infimum.algebra.definitions:Function: [name, summary, arity, nl_codes, evaluate, series, factor, rewrite,
    domain, value, slope, interval, inverse, derivatives, touching_points, has_envelope, piecewise_linear]
  infimum.instances.dense_qcqp:dense_qcqp: [seed, size, inequalities, equations, quadratics]
  infimum.instances.polynomial_models:convex_chain: [size]
  infimum.modeling:ControlProblem: [horizon, lower, upper, running_cost, start]
  infimum.modeling:DynamicProblem: [horizon, lower, upper, states, dynamics, terminal_cost, running_cost]
  infimum.modeling:KernelProblem: [horizon, lower, upper, add, subtract]
  infimum.modeling:acos: [x]
  infimum.modeling:acosh: [x]
  infimum.modeling:asin: [x]
  infimum.modeling:asinh: [x]
  infimum.modeling:atan: [x]
  infimum.modeling:atanh: [x]
  infimum.modeling:cosh: [x]
  infimum.modeling:log10: [x]
  infimum.modeling:log2: [x]
  infimum.modeling:sinh: [x]
  infimum.modeling:tan: [x]
  infimum.modeling:tanh: [x]
result fields:
  infimum:solve: [gap_floor, warnings, ray]
  infimum:max_clique: [bound, is_maximum, proof]
  infimum.duality.solve:solve_dual: [warnings]
  infimum.hilbert.solve:branch_and_lift: [subdivisions, states]
  infimum.relaxations.qcqp:relax: [error]
  infimum.proofs.verification:verify_file: [flaw, bound, infeasible, objective, violation, leaves]
flags:
  clique: [--format, --separator, --header, --no-header, --columns, --comments, --no-comments, --labels]
  solve: [--absolute-gap, --certificate, --without]
  lift: [--enclosure]
  methods: [--family]
methods: [evtushenko, saddle-trajectories, competing-populations, convergent-es, genetic, memetic-de-matching,
  overlapping-decomposition, memetic-decomposition, inflationary-de, basin-hopping-graph,
  basin-hopping-partial, entropy-search, ego-lipschitz, neural-surrogate, ego-quantile, ego-trust-region,
  ego-zonotope, atomic-energies, trust-region-convex, face-enumeration, kkt-enumeration, polynomial-grid,
  quadratic-ratio, separable-socp, boolean-quadric, convex-concave-envelope, copositive-pena,
  alpha-bb-exponential, facet-envelope, kronecker, lovasz-envelope, socp-sdp, motzkin-straus, copositive-cuts,
  multilinear-cuts, oracle-cuts, alpha-bb-spline, alpha-bb-subenergy, certified-shor, constraint-aggregation,
  propagation, duality-tightening, lp-tightening, iterated-tightening, stationarity-tightening,
  conical-branching, kkt-branching-polytope, ellipsoidal-branching, intensive-tightening, support-milp,
  lipschitz-simplicial, mccormick]

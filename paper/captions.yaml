# The caption of each table and figure, as plain text. The PDF and `snakemake --report` share them.
all:
  claims: "The ledger: every claim, with its published and measured values, its verdict and its evidence."
  report: The replication report.

stqp:
  trials: >-
    One row for each graph and seed under the primary reading, from which the counterparts of the paper's
    tables and figures are drawn.
  identities: >-
    On random graphs of 10 vertices: the faces of the simplex that contradict Theorem 1, and the values of
    f0 to f3 at a random point.
  table_1: >-
    After the paper's Table 1: where the heuristics differ, the graphs on which each is best alone,
    shares the best, or is beaten. Mean over seeds.
  table_2: >-
    After the paper's Table 2: the searches of Phase II that v1 saves where the heuristics tie. Primary
    reading, mean over seeds. The paper's counts are 5, 6, 8, 6 and 0.
  table_3: >-
    After the paper's Table 3: the clique of v1 with a Gaussian kernel, where γ = 1 misses THEM's. Labels of
    the primary reading, first seed.
  table_a1: "After the paper's Table A.1: clique sizes by heuristic. First seed."
  table_a2: >-
    After the paper's Table A.2: the cliques of THEM, of GHOSt under the primary reading, and of our tabu
    search. First seed.
  screen: >-
    The screen of the candidate readings: the share of training sets with enough starts of both labels (mixed), and
    the share of trials whose filter is not constant (varying). Rank 1 is the primary reading.
  readings: >-
    The non-trivial trials under each reading, named by its starts, setting, reference value and reference
    run. The first is primary; those “as printed” fail the screen. “Kept” is the share of trials in which v1
    finds THEM's clique, and “constant” the share in which a filter accepts under 5% or over 95% of the
    starts. A lead is v1's mean saving less the other's, on a scale from 0 to 1, where a missed clique counts as 0.
    Brackets hold its 95% interval.
  control: >-
    The SVMs of the primary reading against the random filter, paired by graph and seed. Intervals are over graphs.
  control_by_reading: >-
    The SVMs against chance under each reading, with 95% intervals over graphs, not corrected for their number.
    The gains are v1's over the random filter: in the mean clique of the accepted starts, as a percentage of
    THEM's clique, and in the percentage of non-trivial trials that keep THEM's clique.
  sensitivity: >-
    One change at a time to the printed settings (default), on the smaller graphs. “Pass distance” and “labelled
    good” are shares of the training starts. “Heuristics differ” and “v1
    matches” (THEM) are shares of the non-trivial trials.
  spurious: THEM's searches that end at no maximal clique, and those of them that end at no clique at all.
  extension: >-
    One run of each method on each graph: the number of graphs on which it reaches the best known size, and its mean size.
  counts: >-
    The paper's counts as shares, beside ours under each reasonable reading and, in grey, under the printed
    settings with signed and with non-negative starts. A dot is our mean, and a vertical line holds 95% of single
    runs on 73 graphs. A count agrees with a reading where the lines cross.
  figure_1: >-
    After the paper's Figure 1: non-trivial graphs on which a criterion finds THEM's clique within so many
    searches. Higher is better. Primary reading, mean over seeds.
  figure_2: "After the paper's Figure 2: GHOSt v1 against THEM, under the primary reading."
  figure_3: >-
    After the paper's Figure 3, whose values our copy lacks: the clique of v2 is larger than THEM's (win), as large, or
    smaller. Primary reading.
  svm_against_chance: >-
    The SVMs of the primary reading against chance, by graph. An AUC needs five unseen starts of each class. A
    match is a run that keeps THEM's clique.

textbook:
  examples: >-
    The numbers behind the checks of the tutorial's examples and formulas. L is the αBB function of f.
    RLT is the reformulation-linearization technique, which multiplies pairs of bounds.
  root_gaps: >-
    The minimum less each bound, before any branching, on dense random box QPs: mean and 95% interval.
    The bounds are interval arithmetic, αBB with Gershgorin's rule, the eigenvalue shift and McCormick's.
  gaps_by_size: >-
    The bounds before any branching, on dense random box QPs: means and 95% intervals. Left, the gap that
    each leaves; lower is better. Right, the shift's bound less McCormick's, which is positive where the shift is
    the more powerful.
  strategies: >-
    Searches that differ in one step: geometric means over the instances. A search that is not solved
    stopped at its node limit, and counts as that long. The gap is the minimum less the bound, counted as
    at least 0.001. The last column counts the searches whose bound was ever invalid.
  first_good_point: >-
    The instances on which each selection rule is the first to hold a point within 1% of the minimum. The
    others are ties.
  wrong_alpha: The tutorial's αBB example. Its “underestimator” lies above the function.
  underestimators: αBB underestimators (blue) close in on a function with two basins as its box is divided.
  mccormick: >-
    McCormick's inequalities for xy on [1, 3] × [2, 5] bound a tetrahedron that touches the surface
    along the edges of the box.
  boxes: >-
    The final boxes of a search with αBB bounds, over the contours of sin(2.5x) cos(2y) + 0.25x + 0.15y.
  tree: The tree of the search with αBB bounds on sin(2.5x) cos(2y) + 0.25x + 0.15y over a disc.
  progress: >-
    The two selection rules on one sum of plane waves. On the left, each rule's upper curve is its incumbent
    and its lower curve its bound.

canonical_dual:
  bounds: >-
    The dual's bound, and the value of the point that it leads to by the route shown; “local polish” is a
    local search, which the paper does not use. Gaps are relative.
    “Nodes” are those that branch and bound needs to close the dual's gap. For the paper's five, the final gap is that of
    the checked proof. We ask it for only 1e-6, so it can exceed the dual's. The models after g18 are not in
    the paper. The benchmark's best values for them let equations miss by 0.0001, and so lie below ours.
  vectors: >-
    The paper's multipliers, points and values beside ours. The difference is that of an entry, relative to the
    printed one or to 1 if that is larger.
  gap_proofs: >-
    Two points p and q for each of g04 and g10: their coordinates x, the objective f and the constraints g. The
    constraints after the sixth are the variables' bounds. No constraint has a positive mean, so no multipliers
    give a bound above the mean of f.
  printed_points: >-
    The paper's points, put into the models. It prints three other solutions of g18, and “inverse” is G⁻¹F.
  printed_duals: >-
    The value of the dual at the best multipliers that round to the printed ones, and at ours. The difference
    is relative.
  artefacts: >-
    The condition number of G as printed, and by the tolerance of our solver. One that grows as the tolerance
    shrinks belongs to a singular matrix. The last column is how far a multiplier can move while the dual loses
    1e-7 of its value.
  example_6: Our multipliers and solution of Example 6, by size.
  table_1: >-
    After the paper's Table 1: seconds on Example 6, the paper's on the left and our processor time on the
    right. A ratio is the time of branch and bound over that of the dual. Ours includes the exact proof of the
    dual's bound.
  evolution: >-
    Differential evolution on the five models: the scheme rand/1/bin with 50 members, untuned, and with feasible
    points ranked first. Errors are relative. No run proves anything about optimality.
  figure_1: >-
    After the paper's Figure 1: the time to solve Example 6. The two panels show different programs on different
    machines.

branch_and_lift:
  stages: >-
    Our variant on the stand-in for the case study, by order: the truncation bound in the paper's manner and our sharper
    one, the sets bounded, and the bracket after them.
  variants: >-
    One ingredient at a time, on the stand-in at a tolerance of 1e-5. Nodes are the boxes or sets bounded,
    and subdivisions those halved. Every bracket but the first is certified. Times are processor seconds.
  family: >-
    From a nearly convex problem to the stand-in, at a tolerance of 1e-5. The weight w multiplies the
    subtracted kernel. The least F comes from an independent search over switching times, so no upper bound
    should lie much below it. "Boxes needed" is a lower bound for any run of Algorithm 1 with valid bounds.
    These runs have their own limit on boxes, so an open gap can differ from that in the table of ingredients.
  sweeps: >-
    Sweeps over ε and ρ on the stand-in. The order and the iterations, which are lifts and subdivisions, are those of
    Algorithm 1 as printed, each beside the paper's worst case. "Boxes needed" is a lower bound for any run with valid
    bounds. The last two columns are those of our variant.
  work: The work that each method needs for each accuracy. Branch and bound and Shor's SDP work on a grid.
  control: Our variant on the control problem of `examples/control.yaml`, beside its known optimum.
  smoothness: >-
    Example 5 as a run. The order that our variant reaches stands beside the bound of Lemma 3, and the sets that it
    bounds and halves beside the logarithm of Theorem 2's bound on the latter.
  steering: >-
    Two problems of optimal control. “Our enclosures” are tubes and the cost to go. The brackets by our enclosures and by boxes of coefficients hold for all measurable
    controls. Those on a grid hold only for controls with so many equal pieces, and for discretised dynamics. Each search
    has its own tolerance, which “optimal” says that it met, and its own limit on nodes. Times are processor seconds.
  steering_brackets: >-
    Both ends of each bracket against time and against the highest order so far, and the best control. Each search
    starts from the trap, which is the worst answer of the local solver. Its curves begin after its first node.
  theory: The values measured for the paper's theory, by the name of the claim. The ledger says what each one is.
  figure_1: >-
    After the paper's Figure 1, with our variant on the stand-in: the gap at the end of each order, and
    the solution.
  rates: The error of projecting a function on the first M + 1 basis functions, Legendre's unless stated.
  thesis: >-
    Work against accuracy on the stand-in. On its own problem the paper needs fewer iterations than the star
    marks. The lower bound for Algorithm 1 levels off because it cannot exceed the number
    of functions that we try. Only branch-and-lift certifies its accuracy; that of a grid is its distance
    from the certified optimum.

survey:
  catalog: >-
    The catalog of methods, and the ones that it lacks. A section is the part of the survey that a method
    belongs to, and the last column says whose code we run. Most references are among those that the survey cites, but not all: those of DIRECT, dual
    annealing and LeGO are not.
  bbob: >-
    The percentage of BBOB's targets that each method has reached at the end of its budget, by number of
    variables (D). A function counts once for each number of variables. Intervals are over functions.
  bbob_runtimes: >-
    Progress on the 24 BBOB functions. Each run has 51 targets, from 100 down to 1e-8 above the minimum,
    and a curve gives the share of all targets that a method has reached.
  dixon_szego: >-
    The median number of calls until a method is within 0.0001 of a Dixon-Szegö minimum, relative to its
    size if that exceeds 1. If not all runs get there, the number that do stands in parentheses, and the median is theirs.
  experiments: >-
    Further experiments with heuristics: the known minimum, the best and the median final value, the runs that found the
    minimum, the most calls of any run, and the median number of local searches. For k-means a call is a
    whole local search, and the minimum is the best value that any run found.
  lennard_jones: >-
    Lennard-Jones clusters of 13, 38 and 55 atoms: the lowest known energy, our best and median one, the
    runs that found the lowest, the most calls of any run, and the median number of local searches. On a
    squeezed problem a call is a whole local search. The variants of basin hopping take the best of k hops,
    accept some worse minima by Metropolis's rule, or keep a population.
  minima: >-
    Known minima beside the best value of our runs. Those of the functions are listed with Neumaier's solver
    MCS, and those of the clusters in the Cambridge Cluster Database.
  duels: >-
    Pairs of methods on the same problems and seeds. A run wins if it ends lower by more than 0.0001, and a
    tie counts half. On goldstein-price it also wins by reaching the minimum in fewer calls. A name with a number in parentheses is an experiment with so many problems. The
    intervals are those of the sign test, which takes the ties as given.
  clustering: >-
    Local searches with and without clustering, as geometric means over the runs. On the Dixon-Szegö
    functions a run lasts for its budget. Memetic DE runs on Rastrigin functions until it stagnates. The
    function wells has 40 variables here, and a run on it ends at the minimum.
  covers: >-
    Evtushenko's method on cones, when it is told the Lipschitz constant and runs until its cover is complete.
    The shipped configs ask it for an error of at most 0.01.
  family_covering: Space covering methods. A cell gives the runs that find the minimum, and the median calls or error.
  family_trajectory: Trajectory methods, with gradients. A cell gives the runs that find the minimum, and the median calls or error.
  family_clustering: Clustering methods, with gradients. A cell gives the runs that find the minimum, and the median calls or error.
  family_population: Population methods, without gradients. A cell gives the runs that find the minimum, and the median calls or error.
  family_memetic: >-
    Memetic differential evolution. For k-means the name ends in the number of centres, a call is a whole local
    search, and the minimum is the best value of any run. An empty cell was not run.
  family_hopping: Basin hopping and its variants, with gradients. An empty cell was not run.
  family_learning: Methods that learn from their local searches, with gradients. An empty cell was not run.
  family_expensive: Methods for expensive functions. With so few calls, the median error says more than the runs that find the minimum.
  family_special: Variants of EGO on the kinds of problem that they are meant for. An empty cell was not run.
  parents: >-
    Each heuristic against its parent, on the same problems and seeds. A tie counts half, and the intervals are those
    of the sign test, with no allowance for the number of comparisons. A name with a number in parentheses is an
    experiment with so many problems.
  choices: >-
    The leading heuristics for each kind of function, by their mean share of wins against all others that ran there.
    We give the runs in which the first one found the minimum, and the rivals that it beat with 95% confidence,
    with no allowance for the number of comparisons. A name with a number in parentheses is an experiment with so
    many problems.
  exactness: >-
    Relaxations of the easy problems against a minimum found independently. Gaps are relative, and count
    from 0.0001. In the hard case the linear term is orthogonal to the lowest eigenvector. The relaxation
    separable socp first diagonalises both functions, cdt adds SOC-RLT cuts to Shor's, and socp-minors asks
    only the 2 × 2 principal submatrices of the lifted matrix to be semidefinite. Trees with any signs are
    a control.
  schemes: Two approximation schemes, against the error that each promises.
  small_cones: Random matrices of order 4 on the boundary of the copositive cone, by the cone that they lie in.
  five_cycle: Bounds from three hierarchies of cones on the StQP of the 5-cycle, whose minimum is 1/2.
  envelopes: >-
    A sum of products with random signs, at the centre of the box: the distance between its summed McCormick
    estimators, divided by that between its envelopes.
  hull_example: The survey's example on the square [1, 2]², where the concave envelope of xy consists of two planes ax + by + c.
  polynomials: >-
    Lasserre's hierarchy for a concave quadratic on a polytope, and Motzkin's nonnegative polynomial. That is
    no sum of squares if every matrix that writes it as a form in monomials has a negative eigenvalue.
  tightening: >-
    Bound tightening at the first node of random QPs with five variables, on average. The cutoff removes
    the points whose relaxed value is above the minimum.
  subdivision: >-
    One split of the first node, for concave quadratics on polytopes. The rise is that of the lower of the
    two new bounds, as a share of the error at the relaxed solution.
  kkt_program: The KKT conditions without complementarity, as a linear program, for random QPs with five variables.
  easy_methods: >-
    The easy problems: the mean gap in percent of the minimum, or of 1 if that is larger. Problems have two
    or three variables. The cut ball is a ball and a cube whose corners stick out of it. The ellipses are a
    known hard example, with noise in its objective. Minimax is the largest of three quadratics without
    mixed terms, and the ratio is one of two quadratics on a disc.
  scheme_methods: >-
    The approximation schemes: the mean excess of the point found, in percent of the minimum. The StQP has
    eight variables and the cubic three, both on the simplex. The ratios are of affine functions on a square.
  relaxation_methods: >-
    Relaxations of quadratic problems on a box: the mean gap in percent of the minimum, or of 1 if that is
    larger. The box in blocks has 12 variables, with its large coefficients in the three blocks that socp-sdp
    lifts. All products is the sum of all products of five variables, with noise. The QCQP has four
    variables and four indefinite constraints. The square is a box QP with two variables.
  cone_methods: >-
    Bounds for StQPs: the mean gap in percent of the minimum. The random ones have eight variables and a
    heavy diagonal. The others find the most vertices without an edge between them, in a graph with five or eight
    vertices, with noise.
  cut_methods: >-
    Cuts and sums of squares: the mean gap in percent of the minimum, or of 1 if that is larger. The
    multilinear function has six variables and the quartic two. Holes is a linear function on a square
    from which four discs are removed.
  envelope_methods: >-
    Convex underestimators at a random point: the mean distance below the convex hull of the function's values
    on a grid, in percent of the range of its nonlinear part. The last two classes have two variables, and
    there the grid itself errs by some hundredths of a percent. The others have 4, or 11 where it says so.
  alphabb_methods: >-
    Bounds on a smooth function of two variables over one box, cut into 8 × 8 cells: the mean gap in percent of
    its range. One piece is the classical alphaBB. The first class is concave near the boundary, the wells
    are concave in the middle, and the waves are a sum of cosines. The subenergy's cutoff is the minimum, and in the last
    column a whole range below it.
  tightening_methods: >-
    Bound tightening: the mean width that is left of a side, in percent. The polytope has three variables,
    nine cuts and a mildly indefinite objective. The QCQP has a ball and two indefinite constraints, in a box
    twice as wide as the ball, or in one of radius 0.1 around the minimiser. The wells are a quartic in two
    variables with bounds only.
  search_methods: >-
    General searches: the geometric mean of the nodes, and in square brackets the runs that stopped unfinished at
    600 nodes. For the Lipschitz searches it is that of the evaluations, and they stop at 6000 nodes. The waves
    are sums of cosines in two or three variables, and the QCQP has three. The gap to close is 0.0001 unless given.
  qp_search_methods: >-
    Searches for QPs: the geometric mean of the nodes, and in square brackets the runs that stopped unfinished
    at 600 nodes. The StQP has 9 variables and a heavy diagonal, the dense box QP 12, the indefinite QP on a
    polytope 6, and the concave one 3.
  exact_choices: >-
    Exact methods by situation. The evidence is a cell of the table named, against that of another
    method on the same problems, with the median time in grey. Less is better. Square brackets count the runs that
    stopped unfinished. The width is what is left of a side of the box.
  cluster_effect: >-
    Nodes until the gap on a quartic is within the tolerance. The error of the Lipschitz and the interval
    bound shrinks like the width of a box, and that of the mean value bound like its square.
  packing: >-
    Spreading points in the unit square, which packs circles, without and with constraints that order them.
    A search stops at 3000 nodes.
  relaxations: "Relaxations of dense box QPs: the geometric mean time, and the mean gap relative to the optimum."
  searches: >-
    Exact searches on StQPs with uniform entries, StQPs with a heavy diagonal, and sparse and dense box QPs.
    Times are geometric means of processor seconds, in which a search that stops at its limit counts as that long.
  boxqp_optima: Our search on Burer's collection of box QPs, BoxQP, against the published optima.
  gap_against_time: >-
    Gap against time for relaxations of dense box QPs, generated or from Burer's collection BoxQP. A mark is
    the mean and its line the range; a gap below 0.0001% is drawn as that. socp is the convex underestimator,
    and socp-minors asks only the 2 × 2 principal submatrices of the lifted matrix to be semidefinite. dnn is
    shor with X ≥ 0, and sdp-rlt is shor with rlt. triangle adds inequalities on triples of variables, and
    first-order approximates that by the iteration that our own search uses.

benchmarks:
  control: >-
    Three problems of optimal control, by each kind of enclosure. The status is optimal where the bracket is within the
    tolerance. Times are in seconds.
  boxqp: Each BoxQP instance, by infimum solve and by SCIP.
  boxqp_summary: >-
    Burer's BoxQP instances. Means are geometric, and count an unsolved instance at its time limit.
  boxqp_solved: The BoxQP instances that each solver solves within a given time. Further left is better.
  dense_qps: Each RandQP and QPLIB instance, by infimum solve and by SCIP.
  dense_qps_summary: >-
    Dense quadratic problems with linear constraints (RandQP) and quadratic ones (QPLIB). Means are geometric, shifted
    by 1 second, and count an unsolved instance at the time limit.
  fair_draw: Each model of the fair draw from MINLPLib, by infimum solve and by SCIP.
  fair_draw_summary: >-
    Models of MINLPLib that did not guide our defaults. The best known point counts as found to within 1e-3. Means are
    geometric, shifted by 1 second, and count an unsolved model at the time limit.
  fair_draw_by_size: >-
    The fair draw by the number of variables: the models that each solver solves, those that it alone solves, and those whose best
    known point it finds.
  fair_draw_solved: The models of the fair draw that each solver solves within a given time. Higher is better.
  techniques: >-
    What `infimum solve` loses when one technique is turned off. The quick models are those that it solves fast, and the
    unsolved ones those where it finds only the best known point. A ratio above 1 means that the search then takes more time, or more
    nodes on the models that it still solves. Faults are wrong answers, invalid bounds and crashes.
  proofs: >-
    Each model's plain search, its search with a proof, and the check of that proof, in seconds of processor time.
    The objective, the bound and the violation are the checker's.
  proofs_summary: >-
    What proofs cost. A proof is close if its verified bound is within twice the requested gap of its point's value. The times
    are multiples of that of a plain search, which writes no proof. Means are geometric, over the close proofs of models
    that the plain search solves. Sizes are those of the unpacked files.
  minlplib: Each MINLPLib model, by infimum solve and by SCIP.
  minlplib_summary: >-
    Small MINLPLib models. Means are geometric, shifted by 1 second. The last column is the time of the whole
    command on a model with one variable, including the start of Python.
  minlplib_profile: >-
    Performance profile on the MINLPLib models: the share that each solver solves within a multiple of the
    faster one's time.
  dual: Our interior-point method beside CVXPY's solvers, on the dual of dense random box QPs.
  local_search: Our StQP local searches beside L-BFGS-B, by graph and formulation.
  local_search_summary: >-
    Our StQP local searches beside L-BFGS-B, from the same starts. The speed-up is a geometric mean over graphs
    and formulations. The gain in the mean size of the clique has a 95% interval over the starts.
  cliques: The clique that infimum clique finds in each DIMACS graph, beside the best known.
  cliques_hard: >-
    The graphs on which the first run took over a fifth of its time, searched again with several seeds and a longer limit. The
    median time to the best known size is left out if at least half of the runs miss it.
  sparse_cliques: >-
    The processor time and the peak memory of `infimum clique` on large sparse graphs, by size and kind of input. The time
    includes reading the graph, and the memory includes the loaded program.
  sparse_cliques_growth: >-
    The exponents are the powers of the number of edges with which the time and the memory beyond that of the loaded
    program grow. An exponent of 1 is linear growth.
  scale: >-
    The time and the peak memory of `infimum solve` on a sparse convex model, by its number of variables.
    The last column is the part of that memory which the loaded program takes.
  bbob: >-
    The share of BBOB's targets that each method reaches, by number of variables (2-D means two) and in all.
    “Best or tied” counts the functions on which no method does better, once for each number of variables at which all
    methods ran. “Behind” is in percentage points, over the runs that both methods made, with a 95% interval. If a slow
    method ran on fewer instances, a last column gives their number for each number of variables.
  bbob_runtimes: The share of BBOB's targets that auto and its peers reach within a given number of evaluations.

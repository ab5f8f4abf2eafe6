"""Entries for the methods that narrow the bounds of a model."""

from functools import partial

from infimum.method import CERTIFIED_BOX, UNSEEN, Method
from infimum.spatial.standalone.domain_reduction import by_duality, optimized, propagated
from infimum.spatial.standalone.stationarity import stationary_box

ITERATED_ROUNDS = 100

METHODS = [
    Method(
        name="propagation",
        family="bound tightening",
        section="4.2.5",
        reference="Belotti et al. (2009)",
        function=propagated,
        guarantee=CERTIFIED_BOX,
        note=f"{UNSEEN} Ours follows the survey's description.",
    ),
    Method(
        name="duality-tightening",
        family="bound tightening",
        section="4.2.5",
        reference="Tawarmalani and Sahinidis (2004)",
        function=by_duality,
        guarantee=CERTIFIED_BOX,
        note=f"{UNSEEN} Of its framework we have only the rule of the reduced costs.",
    ),
    Method(
        name="lp-tightening",
        family="bound tightening",
        section="4.2.5",
        reference="Gleixner et al. (2017)",
        function=optimized,
        guarantee=CERTIFIED_BOX,
        note=f"{UNSEEN} Our only saving is to skip the bounds that an earlier solution touches.",
    ),
    Method(
        name="iterated-tightening",
        family="bound tightening",
        section="4.2.5",
        reference="Caprara and Locatelli (2010)",
        function=partial(optimized, rounds=ITERATED_ROUNDS),
        guarantee=CERTIFIED_BOX,
        note=f"{UNSEEN} Ours stops when a round gains less than 0.1%, so short of the limit.",
    ),
    Method(
        name="stationarity-tightening",
        family="bound tightening",
        section="4.2.5",
        reference="Puranik and Sahinidis (2017)",
        function=stationary_box,
        guarantee=CERTIFIED_BOX,
        note=f"{UNSEEN} Ours tests the conditions by intervals, not by a convex relaxation.",
    ),
]

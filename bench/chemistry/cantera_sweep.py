"""Times Cantera on a sweep. The request comes as JSON on standard input, and so goes the answer."""
import json
import os
import sys
import time
import warnings

import cantera

TRIAL_STATES = 100
# The share of states on which a solver may give up and still be timed.
MOST_FAILURES = 0.05


def phases_of(case):
    if "elements" in case:
        species = cantera.Species.list_from_file(case["gas"])
        chosen = [s for s in species if set(s.composition) <= set(case["elements"])]
        gas = cantera.Solution(thermo="ideal-gas", species=chosen)
    else:
        gas = cantera.Solution(case["gas"], transport_model=None)
    return gas, [cantera.Solution(file) for file in case.get("condensed", [])]


def sweep(case, phases, temperatures, solver, warm):
    """Seconds a state, and the gas's mole fractions in each state that it solved."""
    gas, condensed = phases
    gas.TPX = temperatures[0], case["pressure"], case["feed"]
    feed, fractions, failed, failures = gas.X, [], False, 0
    if condensed:
        mixture = cantera.Mixture([(gas, 1)] + [(phase, 0) for phase in condensed])
        mixture.P, moles = case["pressure"], mixture.species_moles
    started = time.perf_counter()
    for temperature in temperatures:
        try:
            if condensed:
                mixture.T = temperature
                if not warm or failed:
                    mixture.species_moles = moles
                mixture.equilibrate("TP", solver=solver)
            else:
                if not warm or failed:
                    gas.X = feed
                gas.TP = temperature, case["pressure"]
                gas.equilibrate("TP", solver=solver)
            failed = False
        except cantera.CanteraError:
            failed = True
            failures += 1
            if failures > MOST_FAILURES * len(temperatures):
                raise
        fractions.append(None if failed else gas.X)
    return (time.perf_counter() - started) / len(temperatures), fractions


def fastest(case, temperatures):
    """Tries each solver, from the feed and from the last state, and runs the quickest that ends."""
    phases, trials = phases_of(case), []
    step = len(temperatures) // 4
    for solver in ["gibbs", "vcs"] + ([] if phases[1] else ["element_potential"]):
        for warm in (False, True):
            try:
                parts = [temperatures[at:][: TRIAL_STATES // 4] for at in range(0, 4 * step, step)]
                seconds = sum(sweep(case, phases, part, solver, warm)[0] for part in parts)
                trials.append((seconds, solver, warm))
            except cantera.CanteraError:
                continue
    for _, solver, warm in sorted(trials):
        try:
            seconds, fractions = sweep(case, phases, temperatures, solver, warm)
        except cantera.CanteraError:
            continue
        names = phases[0].species_names
        fractions = [None if x is None else x.tolist() for x in fractions]
        return {"solver": solver, "warm": warm, "seconds": seconds, "species": names, "fractions": fractions}
    sys.exit("none of Cantera's solvers finished the sweep")


# Cantera's solvers log to standard output, so the answer goes to a copy of it.
answer = os.fdopen(os.dup(1), "w")
os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
warnings.simplefilter("ignore")
request = json.load(sys.stdin)
if request:
    json.dump(fastest(request["case"], request["temperatures"]), answer)
else:
    data = os.path.join(os.path.dirname(cantera.__file__), "data")
    json.dump({"version": cantera.__version__, "data": data}, answer)
answer.close()

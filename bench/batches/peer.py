"""What a Python user would write in place of `genlp batch`:  peer.py SOLVER MODEL SCENARIOS OUT

It takes a model with at most one norm of plain sigmas, and scenarios of costs, finite limits and the weight.
Each solver keeps what it can between scenarios. It stops at the first that it leaves without a verdict.
"""

import json
import math
import re
import resource
import sys
import time
from pathlib import Path

import numpy

TOLERANCE = 1e-8
# SCS is a first-order method, and one that takes this long for a solve is not the fastest peer.
SCS_SECONDS = 2


def read_mps(path):
    import highspy

    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    highs.readModel(path)
    return highs


class Linear:
    """The linear part of a model, in arrays."""

    def __init__(self, document, highs=None):
        if "base" in document:
            self.lp = lp = (highs or read_mps(document["base"])).getLp()
            variables, rows = lp.col_names_, lp.row_names_
            numbers = lp.col_cost_, lp.col_lower_, lp.col_upper_, lp.row_lower_, lp.row_upper_
            self.constant = lp.offset_
        else:
            variables, rows = document["variables"], document["constraints"]
            numbers = (
                [variable["cost"] for variable in variables.values()],
                [0] * len(variables),
                [math.inf] * len(variables),
                [row.get("equal", row.get("min", -math.inf)) for row in rows.values()],
                [row.get("equal", row.get("max", math.inf)) for row in rows.values()],
            )
            self.constant = 0
        self.document = document
        self.column_of = {name: j for j, name in enumerate(variables)}
        self.row_of = {name: i for i, name in enumerate(rows)}
        self.cost, self.lower, self.upper, self.low, self.high = (numpy.array(own, float) for own in numbers)

    def matrix(self, sparse):
        shape = len(self.low), len(self.cost)
        if "base" in self.document:
            matrix = self.lp.a_matrix_
            return sparse.csc_matrix((matrix.value_, matrix.index_, matrix.start_), shape)
        rows = enumerate(self.document["constraints"].values())
        entries = [(a, i, self.column_of[name]) for i, row in rows for name, a in row["coefficients"].items()]
        values, *places = zip(*entries)
        return sparse.csc_matrix((values, places), shape)

    def patched(self, patch):
        cost, low, high = self.cost.copy(), self.low.copy(), self.high.copy()
        for name, variable in patch.get("variables", {}).items():
            cost[self.column_of[name]] = variable["cost"]
        for name, row in patch.get("constraints", {}).items():
            i = self.row_of[name]
            low[i], high[i] = row.get("equal", row.get("min", low[i])), row.get("equal", row.get("max", high[i]))
        return cost, low, high


class Highs:
    """Keeps its basis."""

    def __init__(self, document):
        self.document, self.highs, self.linear = document, read_mps(document["base"]), None

    def prepare(self, patch):
        if not patch:
            return ()
        self.linear = self.linear or Linear(self.document, self.highs)
        return self.linear.patched(patch)

    def solve(self, cost=None, low=None, high=None):
        highs = self.highs
        if cost is not None:
            highs.changeColsCost(len(cost), numpy.arange(len(cost)), cost)
            highs.changeRowsBounds(len(low), numpy.arange(len(low)), low, high)
        highs.run()
        status = {"kOptimal": "optimal", "kInfeasible": "infeasible"}.get(highs.getModelStatus().name)
        return status, highs.getObjectiveValue()


class HighsInterior(Highs):
    def __init__(self, document):
        super().__init__(document)
        self.highs.setOptionValue("solver", "ipm")
        self.highs.setOptionValue("run_crossover", "off")


class Conic:
    """A x + s = b, with s zero, then positive, then in one cone. The last variable bounds the norm."""

    def __init__(self, document):
        from scipy import sparse

        self.linear = linear = Linear(document)
        self.sparse, self.risk, self.solver = sparse, document["terms"]["risk"], None
        count = len(linear.cost)
        low, high = numpy.r_[linear.low, linear.lower], numpy.r_[linear.high, linear.upper]
        self.equal = low == high
        self.below, self.above = (~self.equal & numpy.isfinite(limit) for limit in (high, low))
        rows = sparse.vstack([linear.matrix(sparse), sparse.identity(count)], "csr")
        rows.resize(rows.shape[0], count + 1)
        sigma = self.risk["sigma"]
        places = range(len(sigma) + 1), [count, *(linear.column_of[name] for name in sigma)]
        cone = sparse.csr_matrix(([1, *sigma.values()], places))
        self.matrix = sparse.vstack([rows[self.equal], rows[self.below], -rows[self.above], -cone], "csc")
        self.zero, self.positive = int(self.equal.sum()), int(self.below.sum() + self.above.sum())
        self.cone = cone.shape[0]

    def prepare(self, patch):
        cost, low, high = self.linear.patched(patch)
        low, high = numpy.r_[low, self.linear.lower], numpy.r_[high, self.linear.upper]
        weight = patch.get("terms", {}).get("risk", self.risk)["weight"]
        b = numpy.r_[high[self.equal], high[self.below], -low[self.above], numpy.zeros(self.cone)]
        return b, numpy.r_[cost, weight]

    def solve(self, b, c):
        status, least = self.minimise(b, c)
        return status, least + self.linear.constant


class Clarabel(Conic):
    def minimise(self, b, c):
        import clarabel

        if self.solver:
            self.solver.update(b=b, q=c)
        else:
            settings = clarabel.DefaultSettings()
            # Its presolve forbids updates.
            settings.verbose, settings.max_threads, settings.presolve_enable = False, 1, False
            cones = [clarabel.ZeroConeT(self.zero), clarabel.NonnegativeConeT(self.positive)]
            cones.append(clarabel.SecondOrderConeT(self.cone))
            no_quadratic = self.sparse.csc_matrix((len(c), len(c)))
            self.solver = clarabel.DefaultSolver(no_quadratic, c, self.matrix, b, cones, settings)
        answer = self.solver.solve()
        return {"Solved": "optimal", "PrimalInfeasible": "infeasible"}.get(str(answer.status)), answer.obj_val


class Ecos(Conic):
    def minimise(self, b, c):
        import ecos

        zero = self.zero
        self.solver = conic, equations = self.solver or (self.matrix[zero:], self.matrix[:zero])
        cones = {"l": self.positive, "q": [self.cone]}
        info = ecos.solve(c, conic, b[zero:], cones, *((equations, b[:zero]) if zero else ()), verbose=False)["info"]
        return {0: "optimal", 1: "infeasible"}.get(info["exitFlag"]), info["pcost"]


class Scs(Conic):
    def minimise(self, b, c):
        import scs

        if self.solver:
            self.solver.update(b=b, c=c)
        else:
            cones = {"z": self.zero, "l": self.positive, "q": [self.cone]}
            settings = {"eps_abs": TOLERANCE, "eps_rel": TOLERANCE, "time_limit_secs": SCS_SECONDS}
            self.solver = scs.SCS({"A": self.matrix, "b": b, "c": c}, cones, verbose=False, **settings)
        info = self.solver.solve(warm_start=True)["info"]
        return {"solved": "optimal", "infeasible": "infeasible"}.get(info["status"]), info["pobj"]


def peak_kilobytes():
    status = Path("/proc/self/status")
    if status.exists():
        return re.search(r"VmHWM:\s*(\d+)", status.read_text())[1]
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024  # macOS counts bytes.


def main(name, model, scenarios, out):
    kind = {"HiGHS": Highs, "HiGHS interior": HighsInterior, "Clarabel": Clarabel, "ECOS": Ecos, "SCS": Scs}[name]
    peer = kind(json.loads(Path(model).read_text()))
    with open(scenarios) as lines, open(out, "w") as results:
        for index, line in enumerate(lines):
            numbers = peer.prepare(json.loads(line))
            started = time.perf_counter()
            status, objective = peer.solve(*numbers)
            seconds = time.perf_counter() - started
            if not status:
                break
            objective = objective if status == "optimal" else None
            print(json.dumps(dict(index=index, status=status, objective=objective, seconds=seconds)), file=results)
    print("peak", peak_kilobytes(), file=sys.stderr)


main(*sys.argv[1:])

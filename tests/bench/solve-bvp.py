"""Times SciPy's solve_bvp on eps y'' = f(x, y, v), and prints its median seconds and its error.

Arguments: the left end (the right is 1), f, df/dy, df/dv, the exact solution, and an error to
match. The tolerance is the loosest from 1e-1 to 1e-6 that matches it, or else 1e-6.
"""
import statistics
import sys
import time

import numpy as np
from scipy.integrate import solve_bvp
from scipy.special import erf

EPS = 1e-6
MAX_NODES = 50000
NAMES = {"eps": EPS, "erf": erf, **{n: getattr(np, n) for n in "pi exp sqrt sin cos".split()}}

left = float(sys.argv[1])
f, f_y, f_v, exact = (eval(f"lambda x, y=0, v=0: {text}", NAMES) for text in sys.argv[2:6])
wanted = float(sys.argv[6])
ends = np.array([exact(left), exact(1.0)])


def jacobian(x, u):
    result = np.zeros((2, 2, x.size))
    result[0, 1] = 1
    result[1, 0] = f_y(x, *u) / EPS
    result[1, 1] = f_v(x, *u) / EPS
    return result


def solve(tolerance):
    start = time.process_time()
    result = solve_bvp(
        lambda x, u: np.vstack((u[1], f(x, *u) / EPS)),
        lambda a, b: np.array([a[0], b[0]]) - ends,
        np.linspace(left, 1, 11),
        np.zeros((2, 11)),
        fun_jac=jacobian,
        tol=tolerance,
        max_nodes=MAX_NODES,
    )
    seconds = time.process_time() - start
    truth = exact(result.x)
    error = np.max(np.abs(result.y[0] - truth) / (1 + np.abs(truth)))
    return seconds, error if result.success else np.inf


for tolerance in (1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6):
    seconds, error = solve(tolerance)
    if error <= wanted:
        break
print(statistics.median([seconds, solve(tolerance)[0], solve(tolerance)[0]]), error)

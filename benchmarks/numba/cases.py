"""The sweeps. One definition gives both Numba's grid and the arguments of `streamfolio sweep`."""
import os
from typing import Callable, NamedTuple

import numpy as np

import fixed
import online
import risk
from ledger import COST_BPS, PERIODS_PER_YEAR, TRAINING


class Market(NamedTuple):
    file: str
    values: str
    read: Callable


class Axis(NamedTuple):
    """Evenly spaced values, whole if the ends are ints. The scale multiplies `count` if it grows.

    Whole values pass `high` if there are too many to fit, but never `limit`.
    """

    name: str
    low: float
    high: float
    count: int
    grows: bool = True
    limit: int = 100_000

    def values(self, scale):
        count = max(2, round(self.count * scale)) if self.grows else self.count
        if isinstance(self.low, float):
            return np.linspace(self.low, self.high, count)
        step = max(1, (self.high - self.low) // (count - 1))
        return np.arange(self.low, self.limit + 1, step)[:count]


class Case(NamedTuple):
    sweep: Callable
    market: Market
    strategy: str
    axes: list
    rebalance: int = 1
    flags: tuple = ()

    def grid(self, scale):
        share = scale ** (1 / sum(axis.grows for axis in self.axes))
        return {axis.name: axis.values(share) for axis in self.axes}

    def arguments(self, folder, scale):
        ranges = {name: f"{v[0]}..{v[-1]}/{len(v)}" for name, v in self.grid(scale).items()}
        options = {
            "values": self.market.values,
            "periods-per-year": PERIODS_PER_YEAR,
            "training": TRAINING,
            "rebalance": ranges.pop("rebalance", self.rebalance),
            "cost-bps": ranges.pop("cost-bps", COST_BPS),
            "strategy": self.strategy,
        }
        for name, text in ranges.items():
            options["strategy"] += f"{',' if ':' in options['strategy'] else ':'}{name}={text}"
        words = [word for name, value in options.items() for word in (f"--{name}", str(value))]
        return [os.path.join(folder, self.market.file), *words, *self.flags]

    def run(self, folder, scale):
        """The Sharpe ratios, in no particular order."""
        x = np.ascontiguousarray(self.market.read(os.path.join(folder, self.market.file)))
        # prange gives each thread one block, and a point's time follows its parameters.
        shuffle = np.random.default_rng(0).permutation
        return self.sweep(x, *map(shuffle, self.grid(scale).values()))


FF25 = Market("paper/ff25-percent.csv", "percent",
              lambda path: np.loadtxt(path, delimiter=",", skiprows=1, usecols=range(1, 26)) / 100)
NYSE = Market("olps/nyse-o.csv", "relatives",
              lambda path: np.loadtxt(path, delimiter=",", skiprows=1) - 1)

# At scale 1 a case takes about 30 s on two cores, unless that needs over 300,000 points.
TERMS = [Axis("rebalance", 1, 500, 500), Axis("cost-bps", 0.0, 50.0, 600)]

CASES = {
    "naive": Case(fixed.naive, FF25, "naive", TERMS),
    "buy-and-hold": Case(fixed.buy_and_hold, FF25, "buy-and-hold", TERMS),
    "eg": Case(online.eg, NYSE, "eg", [Axis("eta", 0.001, 1.0, 32_000)]),
    "pamr": Case(online.pamr, NYSE, "pamr:variant=1",
                 [Axis("epsilon", 0.0, 1.0, 230), Axis("c", 1.0, 500.0, 230)]),
    "cwmr": Case(online.cwmr, NYSE, "cwmr",
                 [Axis("phi", 0.5, 3.0, 190), Axis("epsilon", 0.0, 1.0, 190)]),
    "olmar-exponential": Case(online.olmar_exponential, NYSE, "olmar:average=exponential",
                              [Axis("alpha", 0.05, 0.95, 225), Axis("epsilon", 1.0, 20.0, 225)]),
    "ons": Case(online.ons, NYSE, "ons",
                [Axis("beta", 0.5, 4.0, 96), Axis("delta", 0.05, 0.3, 96)]),
    # The window is its only number and ends at 250, so this case takes seconds and cannot grow.
    "anticor": Case(online.anticor, FF25, "anticor:mix=false",
                    [Axis("window", 2, 250, 249, limit=250)]),
    "var": Case(risk.var, FF25, "var",
                [Axis("shrink", 0.001, 2.0, 25_000), Axis("lookback", 125, 500, 4, grows=False)],
                risk.WEEK),
    "m-var": Case(risk.m_var, FF25, "m-var",
                  [Axis("lookback", 60, 2559, 2500), Axis("shrink", 0.5, 2.0, 4, grows=False)],
                  risk.WEEK),
    "var-long-only": Case(risk.var_long_only, FF25, "var",
                          [Axis("shrink", 0.001, 1.0, 800), Axis("lookback", 60, 500, 45)],
                          risk.MONTH, ("--long-only",)),
    "o-var-adaptive": Case(risk.o_var_adaptive, FF25, "o-var:adapt=true",
                           [Axis("lambda", 0.05, 0.99, 40), Axis("window", 60, 500, 23)],
                           risk.MONTH),
    "ledoit-wolf": Case(risk.ledoit_wolf, FF25, "ledoit-wolf", [Axis("window", 60, 1859, 1800)]),
    "risk-parity": Case(risk.risk_parity, FF25, "risk-parity", [Axis("window", 60, 3059, 3000)]),
    "hrp": Case(risk.hrp, FF25, "hrp", [Axis("window", 60, 659, 600)]),
    "bcrp": Case(fixed.bcrp, FF25, "bcrp", TERMS),
}

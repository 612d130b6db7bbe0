"""The plan for both peers: its terms, and the factors that an actuary would tabulate once."""

from pathlib import Path

import numpy as np

from benchmarks.peers.exchange import Array, Columns

TABLES = Path(__file__).parent / "plan" / "tables"

V = 1 / 1.07
COLA = 0.02
GENERAL_INCREASE = 0.03
ACCRUAL, MAX_OF_PAY = 0.02, 0.8
CONTRIBUTION_RATE, ACCOUNT_INTEREST = 0.07, 0.03
ACTIVE_MORTALITY = 0.8
VESTING_SERVICE, NORMAL_AGE = 5, 60
EARLY_SERVICE, EARLY_AGE = 30, 55
LAST_AGE = 70

AGES = 128
LONGEST_CAREER = LAST_AGE - 19  # entry at 20 is at 19 once service is rounded up


def read_tables() -> Columns:
    return {
        file.stem: np.genfromtxt(file, delimiter=",", names=True) for file in TABLES.glob("*.csv")
    }


def row(sex: Array, age: Array) -> Array:
    """Where a life is in the factors by sex and age."""
    rows: Array = sex * AGES + age
    return rows


class Factors:
    """Values are as of the start of the year of exit, and amounts are for an entry pay of 1."""

    def __init__(self, tables: Columns) -> None:
        self._tabulate_by_sex_and_age(tables["mortality"], tables["retirement"])
        self._tabulate_by_service(tables["by_service"])

    def _tabulate_by_sex_and_age(self, mortality: Array, retirement: Array) -> None:
        age = np.arange(AGES)
        q = np.array(
            [
                np.interp(age, mortality["age"], mortality[sex], right=1)
                for sex in ("male", "female")
            ]
        )
        dates = np.arange(12) / 12
        payments = V**dates * (1 - dates * q[..., None]) / 12
        in_year = payments.sum(axis=-1)

        life, deferred = np.zeros((2, 2, AGES + 1))
        for x in reversed(range(AGES)):
            onward = V * (1 - q[:, x])
            life[:, x] = in_year[:, x] + onward * (1 + COLA) * life[:, x + 1]
            deferred[:, x] = life[:, x] if x >= NORMAL_AGE else onward * deferred[:, x + 1]
        life, deferred = life[:, :-1], deferred[:, :-1]
        alive_mid_year = 1 - q / 2
        from_mid_year = (life - payments[..., :6].sum(axis=-1)) / alive_mid_year

        works = age < LAST_AGE
        retiring = np.interp(age, retirement["age"], retirement["rate"])
        self.death = np.where(works, ACTIVE_MORTALITY * q, 0).ravel()
        self.retirement = np.tile(np.where(works, retiring, 1), 2)
        self.life_annuity = life.ravel()
        self.retirement_annuity = np.where(works, from_mid_year, life).ravel()
        self.deferred_annuity = (deferred / alive_mid_year).ravel()

    def _tabulate_by_service(self, rates: Array) -> None:
        service = np.arange(LONGEST_CAREER + 1)
        self.termination = np.interp(service, rates["service"], rates["termination"])
        self.retirement_age = np.select(
            [service >= EARLY_SERVICE, service >= VESTING_SERVICE], [EARLY_AGE, NORMAL_AGE], AGES
        )

        increase = 1 + GENERAL_INCREASE + np.interp(service, rates["service"], rates["merit"])
        self.pay = np.cumprod(increase) / increase
        past = [self.pay[np.maximum(service - years, 0)] for years in range(4)]
        average_at_start = (past[1] + past[2] + past[3]) / 3
        average_mid_year = (past[0] / 2 + past[1] + past[2] + past[3] / 2) / 3
        self.pension_at_start = np.minimum(ACCRUAL * service, MAX_OF_PAY) * average_at_start
        self.pension = np.minimum(ACCRUAL * (service + 0.5), MAX_OF_PAY) * average_mid_year

        growth, paid = 1 + ACCOUNT_INTEREST, CONTRIBUTION_RATE * self.pay
        at_entry = paid / growth ** (service + 0.5)
        account = (np.cumsum(at_entry) - at_entry) * growth**service
        self.refund = V**0.5 * (account * growth**0.5 + paid / 2 * growth**0.25)

"""What every plan's members are taken to be like, where its own report does not say.

They come from the reports that do say. docs/synthesis-method.md gives each one's source.
"""

from dataclasses import dataclass

import numpy as np

from entryage.plan.provisions.benefits import Form
from entryage.valuation.arithmetic.arrays import Array

YOUNGEST_HIRE = 18
EARLY_START = 3  # years sooner, where a printed cell calls for it


@dataclass(frozen=True)
class Cohorts:
    """People who enter a status around one age, in numbers that thin out with each year since."""

    starting_age: float
    deviation: float
    thinning: float  # a year: from the plan's growth, and from leaving other than by age
    modal_age: float  # of leaving by age, on a Gompertz curve
    dispersion: float
    size: float  # against other statuses that a report counts with it

    def density(self, age: Array, years: Array) -> Array:
        start = age - years
        entering = -(((start - self.starting_age) / self.deviation) ** 2) / 2
        hazard = np.exp((np.array([age, start]) - self.modal_age) / self.dispersion)
        logarithm = entering - self.thinning * years - (hazard[0] - hazard[1])
        density: Array = np.exp(np.maximum(logarithm, -25))
        return density


COHORTS = {
    "active": Cohorts(34, 11, 0.07, 66, 7, 1),
    "drop": Cohorts(56, 4, 0.05, 83, 8, 0.17),
    "after_drop": Cohorts(58, 4, 0.2, 83, 8, 0.04),
    "deferred": Cohorts(40, 10, 0.2, 66, 5, 0.1),
    "refund_due": Cohorts(40, 11, 0.5, 75, 7, 0.25),
    "retired": Cohorts(58, 6, 0.01, 83, 8, 1),
    "disabled": Cohorts(50, 8, 0.01, 79, 10, 0.03),
    "beneficiary": Cohorts(68, 17, 0.05, 90, 9, 0.12),
}

FEMALE_SHARE = 0.5
WIDOWS_PER_WIDOWER = 10  # where men and women are equally many among members
CHILDREN_PAID_TO = 22  # an age
FORMS = [Form(share=0.4, survivor_share=0.7)]

PAY_SLOPE, PAY_RISES_FOR = 0.015, 30  # for each year of service; years
PENSION_SLOPES = {"retired": -0.014, "disabled": -0.012}  # for each year of age
SLOPING_AGES = (55, 90)
PENSION_LEVELS = {"disabled": 0.63, "beneficiary": 0.58}  # against retirees'
PAY_DEVIATION, PENSION_DEVIATION = 0.06, 0.25
COPY_DEVIATION = 0.02  # keeps a leaver from being a copy of the member that they are modelled on
PAY_GROWTH = 0.03  # a year, since a deferred member left

USUAL_ENTRY, USUAL_SERVICE = 35, (10, 30)  # an age; a pensioner's least and most years


def survivors_female_share(members: float) -> float:
    widows = WIDOWS_PER_WIDOWER * (1 - members)
    return widows / (widows + members)


def relative_pay(service: Array) -> Array:
    return np.exp(PAY_SLOPE * np.minimum(service, PAY_RISES_FOR))


def relative_pension(status: str, age: Array) -> Array:
    shape = np.exp(PENSION_SLOPES.get(status, 0) * np.clip(age, *SLOPING_AGES))
    relative: Array = PENSION_LEVELS.get(status, 1) * shape / shape.mean()
    return relative


def years_since_hire(status: str, age: Array, years: Array) -> Array:
    """`years` are of service, or for a pensioner or a member in DROP, those in that status."""
    if status == "active":
        return years
    if status in ("deferred", "refund_due"):
        return np.maximum(age - USUAL_ENTRY, years + 1)
    return years + np.clip(age - years - USUAL_ENTRY, *USUAL_SERVICE)

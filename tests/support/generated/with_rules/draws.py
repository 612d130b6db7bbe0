"""Random draws that leave no option to luck."""

import random

ROUND = 6  # seeds


class Draws(random.Random):
    """For the `turn`th of a series of plans, or of tiers."""

    def __init__(self, series, turn):
        super().__init__(f"{series} {turn}")
        self.turn = turn

    def deal(self, pack, *options):
        """Each option comes once in as many turns. The `pack`'s name sets the order."""
        deals, place = divmod(self.turn, len(options))
        return random.Random(f"{pack} {deals}").sample(options, len(options))[place]

    def one(self, *options):
        return self.choice(options)

    def percent(self, low, high):
        return f"{round(self.uniform(low, high), 2)}%"

    def dollars(self, low, high):
        """Between so many thousands."""
        return f"${self.randint(10 * low, 10 * high) * 100:,}"

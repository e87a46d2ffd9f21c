"""The budget of `max_search`. It counts steps, so that the same input stops at the same place."""


class Undecided(Exception):
    """The search ends with no answer. What it has proved so far still holds."""


class Budget:
    def __init__(self, steps: int) -> None:
        self.left = steps

    def spend(self, steps: int = 1) -> None:
        self.left -= steps
        if self.left < 0:
            raise Undecided
